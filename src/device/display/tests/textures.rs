//! Turned, stretched and textured drawing, held to upright drawing and to geometry.

use std::f64::consts::FRAC_PI_2;

use super::*;

const SIDE: u32 = 48;

fn picture(strokes: impl FnOnce(&mut Display)) -> Picture {
    let mut display = Display::new(SIDE, SIDE);
    strokes(&mut display);
    display.framebuffer().clone()
}

fn from_flag(strokes: impl FnOnce(&mut Canvas<'_>, Sprite<'_>)) -> Picture {
    picture(|display| _ = display.draw_from_sprite(&graphics(), 0, strokes))
}

fn upright_flag(x: i32, y: i32, flags: u8, scale: u32) -> Picture {
    picture(|display| _ = display.sprite(&graphics(), 0, x, y, SpriteStyle { flags, scale, tint: None }))
}

fn extent(start: f64, length: f64) -> Extent {
    Extent { start, length }
}

#[test]
fn whole_scales_and_quarter_turns_give_the_pixels_of_an_upright_sprite() {
    for (flags, scale) in (0..8).flat_map(|flags| [1, 2, 3].map(|scale| (flags, scale))) {
        let [width, height] = if flags < 4 { [6, 8] } else { [8, 6] }.map(|side| f64::from(side * scale));
        let expected = upright_flag(5, 7, flags, scale);
        // A half is the one fraction at which pixels' middles lie on the edges of texels.
        for shift in [0.0, 0.25, 0.5] {
            let area = [extent(5.0 + shift, width), extent(7.0 + shift, height)];
            let stretched = from_flag(|canvas, flag| canvas.stretch_sprite(flag, area, flags));
            assert!(stretched == expected || scale == 3 && shift == 0.5, "{flags} {scale} {shift}");
        }
        let middle = (5.0 + width / 2.0, 7.0 + height / 2.0);
        let angle = f64::from(flags / 4) * FRAC_PI_2;
        let turned =
            from_flag(|canvas, flag| canvas.turned_sprite(flag, middle, angle, scale.into(), flags % 4));
        assert_eq!(turned, expected, "{flags} {scale}");
    }
}

#[test]
fn rows_columns_and_triangles_can_each_copy_a_sprite() {
    let expected = upright_flag(5, 7, SpriteStyle::FLIP_X, 2);
    let copy = |strokes: &dyn Fn(&mut Canvas<'_>, &mut Texture<'_>)| {
        from_flag(|canvas, flag| strokes(canvas, &mut Texture::of_sprite(flag, Wrap::Repeat)))
    };
    let by_rows = copy(&|canvas, flag| {
        for (y, v) in (0..16).map(|y| (7 + y, f64::from(y) / 2.0 - 80.0)) {
            canvas.textured_row(flag, extent(5.5, 12.0), y, [(6.0, v), (0.0, v)]);
        }
    });
    let by_columns = copy(&|canvas, flag| {
        for (x, u) in (0..12).map(|x| (16 - x, f64::from(x) / 2.0)) {
            canvas.textured_column(flag, x, extent(7.0, 16.0), [(u, 8.0), (u, 16.0)]);
        }
    });
    let by_triangles = copy(&|canvas, flag| {
        let corner = |(u, v): (f64, f64)| Vertex { x: 17.0 - 2.0 * u, y: 7.0 + 2.0 * v, u, v, depth: 3.0 };
        for apex in [(0.0, 0.0), (6.0, 8.0)] {
            canvas.textured_triangle(flag, [apex, (6.0, 0.0), (0.0, 8.0)].map(corner));
        }
    });
    assert_eq!([&by_rows, &by_columns, &by_triangles], [&expected; 3]);
}

#[test]
fn a_part_reaches_over_later_sprites_and_no_further_than_the_sheet() {
    let (graphics, whole) = (graphics(), [extent(0.0, SIDE.into()); 2]);
    let part = |sprite| {
        picture(|display| {
            display.draw_from_sprite(&graphics, sprite, |canvas, sprite| {
                canvas.stretch_part(sprite.with_rest_of_sheet(), whole, whole, 0);
            });
        })
    };
    let upright = |sprites: &[usize]| {
        picture(|display| {
            for (&sprite, x) in sprites.iter().zip([0, 4]) {
                display.sprite(&graphics, sprite, x, 0, SpriteStyle::default());
            }
        })
    };
    assert_eq!([part(1), part(2)], [upright(&[1, 2]), upright(&[2])]);
}

#[test]
fn rows_of_a_map_show_its_turned_and_changed_tiles() {
    let graphics = graphics();
    let changed = |strokes: &dyn Fn(&mut Display)| {
        picture(|display| {
            display.set_tile(&graphics, 0, 2, 0, 1).unwrap();
            strokes(display);
        })
    };
    let by_rows = changed(&|display| {
        display.draw_from_map(&graphics, (0, Wrap::Transparent), 0, |canvas, map| {
            for (y, v) in (0..48).map(|y| (y, f64::from(y - 3))) {
                canvas.textured_row(map, extent(0.0, 48.0), y, [(-5.0, v), (43.0, v)]);
            }
        });
    });
    assert_eq!(by_rows, changed(&|display| _ = display.map(&graphics, 0, 5, 3, 0)));
}

#[test]
fn an_ellipse_with_equal_sides_is_a_circle() {
    for (radius, side) in (0..23).map(|radius| (radius, 2 * radius + 1)) {
        let outline = picture(|display| _ = display.draw(|canvas| canvas.ellipse(0, 0, side, side, JAM)));
        assert_eq!(outline, picture(|display| _ = display.circle(radius, radius, radius, JAM)), "{radius}");
        let disc = picture(|display| _ = display.draw(|canvas| canvas.fill_ellipse(0, 0, side, side, JAM)));
        assert_eq!(disc, picture(|display| _ = display.fill_circle(radius, radius, radius, JAM)), "{radius}");
    }
}

/// A texture in which each texel's colour is its own place.
fn chart() -> Graphics {
    let bitmap = Bitmap::from_fn(256, 256, |u, v| Some(Color::from_rgb([1, u as u8, v as u8])));
    let mut graphics = Graphics::default();
    graphics.add_sheet("CHART", Sheet::new(bitmap, (256, 256)).unwrap());
    graphics
}

/// The middles of pixels, and the texels of the chart that they show.
fn charted(picture: &Picture) -> Vec<([f64; 2], [f64; 2])> {
    let places = (0..SIDE * SIDE).map(|at| (at % SIDE, at / SIDE, picture.pixel(at % SIDE, at / SIDE).rgb()));
    let drawn = places.filter(|(_, _, [mark, ..])| *mark == 1);
    drawn.map(|(x, y, [_, u, v])| ([x, y].map(|n| f64::from(n) + 0.5), [u, v].map(f64::from))).collect()
}

#[test]
fn planes_and_triangles_in_perspective_show_each_texel_where_it_is_projected() {
    let chart = chart();
    for (angle, z) in [(0.0, 0.0), (0.7, 0.0), (2.9, 30.0), (-1.3, 4.0)] {
        let viewpoint = Viewpoint::new([120.3, 131.7, 14.0], angle);
        let perspective = Perspective { viewpoint, ..Perspective::new(SIDE, SIDE) };
        let vertices = [(20.0, -0.5), (90.0, 0.1), (30.0, 0.6)].map(|(distance, turn): (f64, f64)| {
            let (u, v) = (120.0 + distance * (angle + turn).cos(), 130.0 + distance * (angle + turn).sin());
            let (x, y) = perspective.project([u, v, z]);
            Vertex { x, y, u, v, depth: perspective.depth(u, v) }
        });
        for is_plane in [true, false] {
            let pixels = charted(&picture(|display| {
                display.draw_from_sprite(&chart, 0, |canvas, sprite| {
                    let texture = &mut Texture::of_sprite(sprite, Wrap::Transparent);
                    match is_plane {
                        true => canvas.plane(texture, &perspective, z),
                        false => canvas.textured_triangle(texture, vertices),
                    }
                });
            }));
            assert!(pixels.len() > 50, "{angle} {is_plane}");
            for ([x, y], [u, v]) in pixels {
                let corners = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)];
                let corners = corners.map(|(right, down)| perspective.project([u + right, v + down, z]));
                let is_between = |place: f64, ends: [f64; 4]| {
                    ends.iter().any(|&end| end <= place + 1e-6) && ends.iter().any(|&end| end >= place - 1e-6)
                };
                assert!(
                    is_between(x, corners.map(|c| c.0)) && is_between(y, corners.map(|c| c.1)),
                    "{x} {y}"
                );
            }
        }
    }
}

/// Often a whole or a half pixel, where edges meet pixels' middles exactly.
fn any_fraction(range: std::ops::Range<i32>) -> impl Strategy<Value = f64> {
    (range, prop_oneof![Just(0.0), Just(0.5), 0.0..1.0]).prop_map(|(whole, part)| f64::from(whole) + part)
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn a_mesh_of_triangles_draws_each_pixel_once(shifts in prop::collection::vec(any_fraction(-3..3), 72), flips: u32) {
        let corner = |column: usize, row: usize| {
            let place = |step: usize, shift: f64| step as f64 * 13.0 - 8.0 + shift;
            (place(column, shifts[(row * 6 + column) * 2]), place(row, shifts[(row * 6 + column) * 2 + 1]))
        };
        let mesh = picture(|display| {
            display.ink.mode = BlendMode::Add;
            for (cell, x, y) in (0..25).map(|cell| (cell, cell % 5, cell / 5)) {
                let mut around = [corner(x, y), corner(x + 1, y), corner(x + 1, y + 1), corner(x, y + 1)];
                around.rotate_left((flips >> cell & 3) as usize);
                for apex in [around[1], around[3]] {
                    display.draw(|canvas| canvas.fill_triangle([around[0], apex, around[2]], Color::from_hex(1)));
                }
            }
        });
        prop_assert!(mesh.pixels().iter().all(|pixel| pixel.hex() == 1));
    }

    #[test]
    fn an_outline_encloses_its_triangle(numbers in prop::array::uniform6(any_fraction(2..45))) {
        let corners = [0, 2, 4].map(|at| (numbers[at], numbers[at + 1]));
        let both = picture(|display| {
            display.draw(|canvas| canvas.fill_triangle(corners, MINT));
            display.draw(|canvas| canvas.triangle(corners, JAM));
        });
        for (x, y) in (0..SIDE * SIDE).map(|at| (at % SIDE, at / SIDE)).filter(|&(x, y)| both.pixel(x, y) == MINT) {
            let neighbours = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)];
            prop_assert!(neighbours.iter().all(|&(x, y)| both.pixel(x, y) != Color::BLACK), "{x} {y}");
        }
    }
}
