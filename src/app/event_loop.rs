//! Carries winit's events to the shell, and the shell's wishes to the window.

use std::time::Instant;

use anyhow::anyhow;
use winit::application::ApplicationHandler;
use winit::event::{ElementState, MouseScrollDelta, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::keyboard::ModifiersState;
use winit::window::WindowId;

use super::controls::Source;
use super::keyboard::KeyPress;
use super::shell::{Request, Shell, Wake};
use super::window::Window;
use crate::MouseButton;
use crate::config::Video;

/// How far a touchpad scrolls for one notch of a wheel.
const NOTCH_PIXELS: f32 = 40.0;

/// Connects to the desktop.
pub(super) fn connect(video: &Video) -> anyhow::Result<EventLoop<Wake>> {
    let mut builder = EventLoop::with_user_event();
    if video.prefer_xwayland && has_local_x_server() {
        #[cfg(target_os = "linux")]
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(&mut builder);
    }
    builder.build().map_err(|error| {
        // winit starts with the place in its own source.
        let text = error.to_string();
        let cause = text.split_once(": ").map_or(text.as_str(), |(_, cause)| cause);
        anyhow!("there is no display to open a window on ({cause})\nTo run a cartridge without one, add --headless.")
    })
}

/// winit allows one attempt, so a `DISPLAY` that leads nowhere must not be preferred to Wayland.
fn has_local_x_server() -> bool {
    let display = std::env::var("DISPLAY").unwrap_or_default();
    let number = display.strip_prefix(':').and_then(|rest| rest.split('.').next());
    number.is_some_and(|number| std::path::Path::new(&format!("/tmp/.X11-unix/X{number}")).exists())
}

/// Runs until the player quits.
pub(super) fn run(event_loop: EventLoop<Wake>, shell: Shell) -> anyhow::Result<()> {
    let mut handler = Handler {
        shell,
        window: None,
        modifiers: ModifiersState::empty(),
        mouse_rests: false,
        redraw_at: None,
        outcome: Ok(()),
    };
    event_loop.run_app(&mut handler)?;
    handler.outcome
}

struct Handler {
    shell: Shell,
    window: Option<Window>,
    modifiers: ModifiersState,
    /// winit follows the arrival of the mouse or the keyboard with a move that nobody made.
    mouse_rests: bool,
    redraw_at: Option<Instant>,
    outcome: anyhow::Result<()>,
}

impl Handler {
    fn fail(&mut self, event_loop: &ActiveEventLoop, error: anyhow::Error) {
        self.outcome = Err(error);
        event_loop.exit();
    }

    fn draw(&mut self, event_loop: &ActiveEventLoop) {
        let Some(window) = self.window.as_mut().filter(|window| !window.is_hidden()) else { return };
        match window.show(&self.shell.scene()) {
            Ok(again) => self.redraw_at = again,
            Err(error) => self.fail(event_loop, error),
        }
    }
}

impl ApplicationHandler<Wake> for Handler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.window.is_none() {
            match Window::open(
                event_loop,
                self.shell.fit(),
                &self.shell.wishes(),
                self.shell.settings().video.renderer,
            ) {
                Ok(window) => self.shell.resized(self.window.insert(window).size()),
                Err(error) => self.fail(event_loop, error),
            }
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, wake: Wake) {
        self.shell.wake(wake);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let (shell, Some(window)) = (&mut self.shell, &mut self.window) else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested => self.draw(event_loop),
            WindowEvent::Resized(_) | WindowEvent::ScaleFactorChanged { .. } => shell.resized(window.size()),
            WindowEvent::Occluded(is_occluded) => {
                window.is_occluded = is_occluded;
                window.redraw();
            }
            WindowEvent::Focused(is_focused) => {
                self.mouse_rests = is_focused;
                shell.focus(is_focused);
            }
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => match event.state {
                // Keys that were already down when the window got the keyboard were meant for another.
                ElementState::Pressed if is_synthetic => {}
                ElementState::Pressed => shell.press_key(&KeyPress::new(&event, self.modifiers)),
                ElementState::Released => shell.release(Source::Key(event.physical_key)),
            },
            WindowEvent::CursorEntered { .. } => self.mouse_rests = true,
            WindowEvent::CursorMoved { position, .. } => match std::mem::take(&mut self.mouse_rests) {
                true => shell.find_mouse(position.into()),
                false => shell.move_mouse(position.into()),
            },
            WindowEvent::MouseInput { state, button, .. } => match (mouse_button(button), state) {
                (Some(button), ElementState::Pressed) => shell.press_mouse(button),
                (Some(button), ElementState::Released) => shell.release(Source::Mouse(button)),
                (None, _) => {}
            },
            WindowEvent::MouseWheel { delta, .. } => shell.scroll(match delta {
                MouseScrollDelta::LineDelta(_, notches) => notches,
                MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / NOTCH_PIXELS,
            }),
            WindowEvent::HoveredFile(_) => shell.hover(true),
            WindowEvent::HoveredFileCancelled => shell.hover(false),
            WindowEvent::DroppedFile(path) => shell.drop_file(path),
            _ => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(window) = &mut self.window else { return };
        let now = Instant::now();
        self.mouse_rests = false;
        self.shell.advance(now);
        window.grant(self.shell.wishes());
        for request in self.shell.take_requests() {
            match request {
                Request::Fit(fit) => window.fit(fit),
                Request::Quit => event_loop.exit(),
            }
        }
        if self.shell.take_redraw() | self.redraw_at.take_if(|at| *at <= now).is_some() {
            window.redraw();
        }
        let deadline = self.shell.deadline().into_iter().chain(self.redraw_at).min();
        event_loop.set_control_flow(deadline.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go while the connection to the desktop is still there.
        self.window = None;
        self.shell.put_game_away();
    }
}

fn mouse_button(button: winit::event::MouseButton) -> Option<MouseButton> {
    match button {
        winit::event::MouseButton::Left => Some(MouseButton::Left),
        winit::event::MouseButton::Middle => Some(MouseButton::Middle),
        winit::event::MouseButton::Right => Some(MouseButton::Right),
        _ => None,
    }
}
