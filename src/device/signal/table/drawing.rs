//! Signals from 100: turned and textured drawing, inks, surfaces and fonts.

use super::basic::{SLOW_CALL, asset, draft_text, draw, draw_asset};
use crate::device::Bus;
use crate::device::display::{
    BlendMode, Canvas, Extent, Fog, Fonts, Lens, SCREEN, Sprite, Texture, Tint, Vertex, Viewpoint, Wrap,
};
use crate::device::picture::Color;
use crate::device::signal::argument::{Percent, Real, SpriteFlags, Within};
use crate::device::signal::{CellUse, Refusal};
use crate::source::limits::MAX_SCREEN_SIDE;

type Side = Within<1, MAX_SCREEN_SIDE>;

rows! { bus;
    turned_sprite(sprite: u32, x: Real, y: Real, angle: Real, scale: Real = 1, flips: SpriteFlags = 0) {
        from_sprite(bus, sprite, |canvas, sprite| {
            canvas.turned_sprite(sprite, (x.0, y.0), angle.0, scale.0, flips.byte());
        })?;
    }
    stretch_sprite(sprite: u32, x: Real, y: Real, width: Real, height: Real, flips: SpriteFlags = 0) {
        let area = [extent(x, width), extent(y, height)];
        from_sprite(bus, sprite, |canvas, sprite| canvas.stretch_sprite(sprite, area, flips.byte()))?;
    }
    stretch_part(
        sprite: u32, u: Real, v: Real, part_width: Real, part_height: Real,
        x: Real, y: Real, width: Real, height: Real, flips: SpriteFlags = 0
    ) {
        let (part, area) = ([extent(u, part_width), extent(v, part_height)], [extent(x, width), extent(y, height)]);
        from_sprite(bus, sprite, |canvas, sprite| {
            canvas.stretch_part(sprite.with_rest_of_sheet(), part, area, flips.byte());
        })?;
    }
    sprite_width(sprite: u32) -> i64 { find_sprite(bus, sprite)?.size().0.into() }
    sprite_height(sprite: u32) -> i64 { find_sprite(bus, sprite)?.size().1.into() }

    ellipse(x: i32, y: i32, width: i32, height: i32, color: Color) {
        on_canvas(bus, |canvas| canvas.ellipse(x, y, width, height, color));
    }
    fill_ellipse(x: i32, y: i32, width: i32, height: i32, color: Color) {
        on_canvas(bus, |canvas| canvas.fill_ellipse(x, y, width, height, color));
    }
    triangle(x0: Real, y0: Real, x1: Real, y1: Real, x2: Real, y2: Real, color: Color) {
        on_canvas(bus, |canvas| canvas.triangle([(x0.0, y0.0), (x1.0, y1.0), (x2.0, y2.0)], color));
    }
    fill_triangle(x0: Real, y0: Real, x1: Real, y1: Real, x2: Real, y2: Real, color: Color) {
        on_canvas(bus, |canvas| canvas.fill_triangle([(x0.0, y0.0), (x1.0, y1.0), (x2.0, y2.0)], color));
    }

    textured_triangle(
        sprite: u32,
        x0: Real, y0: Real, u0: Real, v0: Real,
        x1: Real, y1: Real, u1: Real, v1: Real,
        x2: Real, y2: Real, u2: Real, v2: Real
    ) {
        let vertices = [[x0, y0, u0, v0], [x1, y1, u1, v1], [x2, y2, u2, v2]].map(|corner| vertex(corner, 1.0));
        from_texture(bus, sprite, Wrap::Repeat, |canvas, texture| canvas.textured_triangle(texture, vertices))?;
    }
    perspective_triangle(
        sprite: u32,
        x0: Real, y0: Real, depth0: Real, u0: Real, v0: Real,
        x1: Real, y1: Real, depth1: Real, u1: Real, v1: Real,
        x2: Real, y2: Real, depth2: Real, u2: Real, v2: Real
    ) {
        let vertices =
            [vertex([x0, y0, u0, v0], depth0.0), vertex([x1, y1, u1, v1], depth1.0), vertex([x2, y2, u2, v2], depth2.0)];
        from_texture(bus, sprite, Wrap::Repeat, |canvas, texture| canvas.textured_triangle(texture, vertices))?;
    }
    textured_row(sprite: u32, x: Real, y: i32, width: Real, u0: Real, v0: Real, u1: Real, v1: Real) {
        from_texture(bus, sprite, Wrap::Repeat, |canvas, texture| {
            canvas.textured_row(texture, extent(x, width), y, [(u0.0, v0.0), (u1.0, v1.0)]);
        })?;
    }
    textured_column(sprite: u32, x: i32, y: Real, height: Real, u0: Real, v0: Real, u1: Real, v1: Real) {
        from_texture(bus, sprite, Wrap::Repeat, |canvas, texture| {
            canvas.textured_column(texture, x, extent(y, height), [(u0.0, v0.0), (u1.0, v1.0)]);
        })?;
    }
    map_row(map: u32, x: Real, y: i32, width: Real, u0: Real, v0: Real, u1: Real, v1: Real, wrap: Wrap = 0) {
        from_map(bus, map, wrap, |canvas, texture| {
            canvas.textured_row(texture, extent(x, width), y, [(u0.0, v0.0), (u1.0, v1.0)]);
        })?;
    }

    viewpoint(x: Real, y: Real, z: Real, angle: Real) {
        bus.charge(SLOW_CALL);
        bus.devices.display.perspective_mut().viewpoint = Viewpoint::new([x.0, y.0, z.0], angle.0);
    }
    lens(x: Real, horizon: Real, focal_length: Real) {
        if focal_length.0 <= 0.0 {
            return Err(Refusal(format!("`focal_length` must be more than 0, not {}", focal_length.0)));
        }
        bus.devices.display.perspective_mut().lens = Lens { center: [x.0, horizon.0], focal_length: focal_length.0 };
    }
    fog(color: Color = 0, near: Real = 0, far: Real = 0) {
        bus.devices.display.perspective_mut().fog = Fog { color, near: near.0, far: far.0 };
    }
    map_plane(map: u32, z: Real = 0, wrap: Wrap = 0) {
        let perspective = bus.devices.display.perspective();
        from_map(bus, map, wrap, |canvas, texture| canvas.plane(texture, &perspective, z.0))?;
    }
    sprite_plane(sprite: u32, z: Real = 0, wrap: Wrap = 1) {
        let perspective = bus.devices.display.perspective();
        from_texture(bus, sprite, wrap, |canvas, texture| canvas.plane(texture, &perspective, z.0))?;
    }
    billboard(sprite: u32, x: Real, y: Real, z: Real = 0, scale: Real = 1, flips: SpriteFlags = 0) {
        let perspective = bus.devices.display.perspective();
        from_sprite(bus, sprite, |canvas, sprite| {
            canvas.billboard(sprite, &perspective, [x.0, y.0, z.0], scale.0, flips.byte());
        })?;
    }
    project_x(x: Real, y: Real) -> f64 { bus.devices.display.perspective().project([x.0, y.0, 0.0]).0 }
    project_y(x: Real, y: Real, z: Real = 0) -> f64 { bus.devices.display.perspective().project([x.0, y.0, z.0]).1 }
    project_depth(x: Real, y: Real) -> f64 { bus.devices.display.perspective().depth(x.0, y.0) }

    swap_color(from: Color, to: Color) { swap(bus, from, Some(to))? }
    hide_color(color: Color) { swap(bus, color, None)? }
    tint(color: Color, percent: Percent = 100) { bus.devices.display.ink.tint = Tint { color, percent: percent.byte() } }
    opacity(percent: Percent = 100) { bus.devices.display.ink.opacity = percent.byte() }
    blend_mode(mode: BlendMode = 0) { bus.devices.display.ink.mode = mode }
    dither(percent: Percent = 100) { bus.devices.display.ink.dither(percent.byte()) }
    pattern(bits: Within<0, 0xffff> = 0xffff) { bus.devices.display.ink.pattern = bits.0 as u16 }
    reset_ink() { bus.devices.display.ink.reset() }
    fade(color: Color, percent: Percent) { bus.devices.display.fade = Tint { color, percent: percent.byte() } }

    pixel_at(x: i32, y: i32) -> Color { bus.devices.display.pixel_at(x, y).unwrap_or(Color::BLACK) }
    sprite_pixel(sprite: u32, u: i32, v: i32) -> Color {
        find_sprite(bus, sprite)?.pixel(u.into(), v.into()).unwrap_or(Color::BLACK)
    }
    sprite_opaque(sprite: u32, u: i32, v: i32) -> bool { find_sprite(bus, sprite)?.pixel(u.into(), v.into()).is_some() }

    new_surface(width: Side, height: Side) -> i64 {
        let (surface, work) = bus.devices.display.surfaces.add(width.0, height.0)?;
        bus.charge(work);
        surface as i64
    }
    draw_to(surface: u32 = 0x100_0000) {
        bus.charge(SLOW_CALL);
        bus.devices.display.surfaces.set_target(surface as usize)?;
    }
    clear_surface(surface: u32) {
        let work = bus.devices.display.surfaces.clear(surface as usize)?;
        bus.charge(work);
    }
    free_surface(surface: u32) { bus.devices.display.surfaces.remove(surface as usize)? }

    font(font: u32 = 0) { asset("font", font, bus.devices.display.set_font(&bus.assets.fonts, font))? }
    #[cells = CellUse::Reads]
    text_box(text: i64 as Text, x: i32, y: i32, width: i32, color: Color = 0xffffff, letters: u32 = 65536) {
        draft_text(bus, text)?;
        let (lettering, text) = (bus.devices.display.lettering(&bus.assets.fonts), &bus.outbox.draft);
        let work = bus.devices.display.draw(|canvas| canvas.text_box(text, (x, y, width), lettering, color, letters as usize));
        bus.charge(work + SLOW_CALL);
    }
    #[cells = CellUse::Reads]
    text_height(text: i64 as Text, width: i32 = 0x7fff_ffff) -> i64 {
        draft_text(bus, text)?;
        let lettering = bus.devices.display.lettering(&bus.assets.fonts);
        bus.charge(bus.outbox.draft.len() as u64 / 2 + lettering.search_work(&bus.outbox.draft));
        lettering.height(&bus.outbox.draft, width)
    }
}

pub(super) const CONSTANTS: &[(&str, i64)] = &[
    ("NO_WRAP", 0),
    ("WRAP", 1),
    ("BLEND_NORMAL", 0),
    ("BLEND_ADD", 1),
    ("BLEND_MULTIPLY", 2),
    ("BLEND_ERASE", 3),
    ("SCREEN", SCREEN as i64),
    ("FONT_NORMAL", Fonts::NORMAL as i64),
    ("FONT_SMALL", Fonts::SMALL as i64),
    ("ALL_LETTERS", 65536),
];

fn extent(start: Real, length: Real) -> Extent {
    Extent { start: start.0, length: length.0 }
}

fn vertex([x, y, u, v]: [Real; 4], depth: f64) -> Vertex {
    Vertex { x: x.0, y: y.0, u: u.0, v: v.0, depth }
}

fn swap(bus: &mut Bus<'_>, from: Color, to: Option<Color>) -> Result<(), Refusal> {
    bus.charge(SLOW_CALL);
    Ok(bus.devices.display.ink.swaps.set(from, to)?)
}

fn find_sprite<'a>(bus: &'a Bus<'_>, sprite: u32) -> Result<Sprite<'a>, Refusal> {
    asset("sprite", sprite, bus.devices.display.find_sprite(&bus.assets.graphics, sprite as usize))
}

fn on_canvas(bus: &mut Bus<'_>, strokes: impl FnOnce(&mut Canvas<'_>)) {
    draw(bus, |display| display.draw(strokes));
}

fn from_sprite(
    bus: &mut Bus<'_>,
    sprite: u32,
    strokes: impl FnOnce(&mut Canvas<'_>, Sprite<'_>),
) -> Result<(), Refusal> {
    draw_asset(bus, "sprite", sprite, |display, graphics| {
        display.draw_from_sprite(graphics, sprite as usize, strokes)
    })
}

fn from_texture(
    bus: &mut Bus<'_>,
    sprite: u32,
    wrap: Wrap,
    strokes: impl FnOnce(&mut Canvas<'_>, &mut Texture<'_>),
) -> Result<(), Refusal> {
    from_sprite(bus, sprite, |canvas, sprite| strokes(canvas, &mut Texture::of_sprite(sprite, wrap)))
}

fn from_map(
    bus: &mut Bus<'_>,
    map: u32,
    wrap: Wrap,
    strokes: impl FnOnce(&mut Canvas<'_>, &mut Texture<'_>),
) -> Result<(), Refusal> {
    let frame = bus.devices.frame;
    draw_asset(bus, "map", map, |display, graphics| {
        display.draw_from_map(graphics, (map as usize, wrap), frame, strokes)
    })
}
