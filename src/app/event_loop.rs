//! Carries winit's events to the shell, and the shell's wishes to the window.

use std::sync::Arc;
use std::time::Instant;

use anyhow::anyhow;
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, ElementState, MouseScrollDelta, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, DeviceEvents, EventLoop};
use winit::keyboard::ModifiersState;
use winit::window::WindowId;

use super::controls::Source;
use super::desktop::Desktop;
use super::input::InputEvent;
use super::keyboard::KeyPress;
use super::session::Services;
use super::shell::{Request, Shell};
use super::wake::Wake;
use super::window::{Opening, Window};
use crate::MouseButton;
use crate::config::Video;
use crate::store::Placement;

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
pub(super) fn run(event_loop: EventLoop<Wake>, shell: Shell, services: Services) -> anyhow::Result<()> {
    let mut handler = Handler {
        shell: Some(shell),
        window: None,
        services,
        modifiers: ModifiersState::empty(),
        mouse_rests: false,
        wheel_button_rose: false,
        redraw_at: None,
        outcome: Ok(()),
    };
    event_loop.run_app(&mut handler)?;
    handler.outcome
}

struct Handler {
    /// `None` once the app has ended.
    shell: Option<Shell>,
    window: Option<Window>,
    services: Services,
    modifiers: ModifiersState,
    /// winit follows the arrival of the mouse or the keyboard with a move that nobody made.
    mouse_rests: bool,
    /// On X11 some wheels are buttons, and winit reports a notch both when one goes down and when it comes up.
    wheel_button_rose: bool,
    redraw_at: Option<Instant>,
    outcome: anyhow::Result<()>,
}

impl Handler {
    fn fail(&mut self, event_loop: &ActiveEventLoop, error: anyhow::Error) {
        self.outcome = Err(error);
        event_loop.exit();
    }

    /// What the player did, if `event` is that.
    fn input_in(&mut self, event: &WindowEvent) -> Option<InputEvent> {
        Some(match *event {
            WindowEvent::KeyboardInput { ref event, is_synthetic, .. } => match event.state {
                // Keys that were already down when the window got the keyboard were meant for another.
                ElementState::Pressed if is_synthetic => return None,
                ElementState::Pressed => InputEvent::KeyDown(KeyPress::new(event, self.modifiers)),
                ElementState::Released => InputEvent::Released(Source::Key(event.physical_key)),
            },
            WindowEvent::CursorMoved { position, .. } => match std::mem::take(&mut self.mouse_rests) {
                true => InputEvent::MouseFound(position.into()),
                false => InputEvent::MouseMoved(position.into()),
            },
            WindowEvent::MouseInput { state, button, .. } => match state {
                ElementState::Pressed => InputEvent::MouseDown(mouse_button(button)?),
                ElementState::Released => InputEvent::Released(Source::Mouse(mouse_button(button)?)),
            },
            WindowEvent::MouseWheel { .. } if std::mem::take(&mut self.wheel_button_rose) => return None,
            WindowEvent::MouseWheel { delta, .. } => InputEvent::Scrolled(match delta {
                MouseScrollDelta::LineDelta(_, notches) => notches,
                MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / NOTCH_PIXELS,
            }),
            _ => return None,
        })
    }
}

impl ApplicationHandler<Wake> for Handler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let (Some(shell), None) = (&self.shell, &self.window) else { return };
        let (video, waker) = (shell.settings().video, Arc::clone(&self.services.waker));
        let desktop = Desktop::connect(event_loop, move |keycaps| waker(Wake::Keycaps(keycaps)));
        let mut placement = Placement::read(&self.services.folders);
        // A scale in the settings or on the command line outranks the size that the window last had.
        placement.size.take_if(|_| video.scale.is_some());
        let opening =
            Opening { fit: shell.fit(), placement, renderer: video.renderer, game: shell.stand_alone_game() };
        match Window::open(event_loop, desktop, opening, &shell.wishes()) {
            Ok(window) => self.window = Some(window),
            Err(error) => self.fail(event_loop, error),
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, wake: Wake) {
        if let Some(shell) = &mut self.shell {
            shell.wake(wake);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let DeviceEvent::Button { button: 4..=7, state } = event {
            self.wheel_button_rose = cfg!(target_os = "linux") && state == ElementState::Released;
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let input = self.input_in(&event);
        let (Some(shell), Some(window)) = (&mut self.shell, &mut self.window) else { return };
        if let Some(input) = input {
            shell.hear(input);
        }
        if matches!(event, WindowEvent::Resized(_) | WindowEvent::Moved(_) | WindowEvent::Focused(true))
            && let Some(is_fullscreen) = window.follow_desktop()
        {
            shell.follow_fullscreen(is_fullscreen);
        }
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested if !window.is_hidden() => match window.show(&shell.scene()) {
                Ok(again) => self.redraw_at = again,
                Err(error) => self.fail(event_loop, error),
            },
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
            WindowEvent::CursorEntered { .. } => {
                (self.mouse_rests, self.wheel_button_rose) = (true, false);
                // The wheel reaches a window under the mouse even while another has the keyboard.
                event_loop.listen_device_events(DeviceEvents::Always);
            }
            WindowEvent::CursorLeft { .. } => event_loop.listen_device_events(DeviceEvents::WhenFocused),
            WindowEvent::HoveredFile(_) => shell.hover(true),
            WindowEvent::HoveredFileCancelled => shell.hover(false),
            WindowEvent::DroppedFile(path) => shell.open(path),
            _ => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let (Some(shell), Some(window)) = (&mut self.shell, &mut self.window) else { return };
        self.mouse_rests = false;
        shell.advance();
        let (now, wishes) = (self.services.clock.now(), shell.wishes());
        let falls_asleep = wishes.stays_awake_until.filter(|&end| end > now);
        window.grant(wishes, now);
        for request in shell.take_requests() {
            match request {
                Request::Fit(fit) => window.fit(fit),
                Request::Quit => event_loop.exit(),
            }
        }
        // On Wayland a window takes the size that it asks for at once, and no event tells of that.
        if let Some(size) = window.take_own_resize() {
            shell.resized(size);
        }
        if shell.take_redraw() | self.redraw_at.take_if(|at| *at <= now).is_some() {
            window.redraw();
        }
        let deadline = [shell.deadline(), self.redraw_at, falls_asleep].into_iter().flatten().min();
        event_loop.set_control_flow(deadline.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// macOS ends the process when this returns, so all is written here. The window goes last, because a desktop
    /// that is shutting down may take the process with it.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(shell) = self.shell.take() {
            shell.shut_down();
        }
        if let Some(window) = self.window.take() {
            window.placement().write(&self.services.folders);
        }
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
