use super::*;
use crate::console::Animation;
use crate::device::picture::Color;

/// Each picture as a viewer shows it, with its delay.
fn view(file: &[u8]) -> Vec<(Picture, u16)> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(file).unwrap();
    let mut canvas = Picture::new(decoder.width().into(), decoder.height().into());
    let (width, mut pictures) = (canvas.width() as usize, Vec::new());
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        for (at, &[red, green, blue, alpha]) in frame.buffer.as_chunks().0.iter().enumerate() {
            let x = usize::from(frame.left) + at % usize::from(frame.width);
            let y = usize::from(frame.top) + at / usize::from(frame.width);
            if alpha > 0 {
                canvas.pixels_mut()[y * width + x] = Color::from_rgb([red, green, blue]);
            }
        }
        pictures.push((canvas.clone(), frame.delay));
    }
    pictures
}

fn painted(width: u32, height: u32, color: impl Fn(u32) -> u32) -> Picture {
    let mut picture = Picture::new(width, height);
    for (at, pixel) in (0..).zip(picture.pixels_mut()) {
        *pixel = Color::from_hex(color(at));
    }
    picture
}

fn gif_of(pictures: &[Picture], frame_rate: u32) -> Vec<u8> {
    let mut animation = Animation::default();
    for picture in pictures.iter() {
        animation.add(picture, 1, frame_rate);
    }
    animation.finish(&pictures[0])
}

#[test]
fn ten_seconds_last_ten_seconds_at_any_frame_rate() {
    for frame_rate in [1, 24, 30, 50, 60, 144, 1000] {
        let pictures: Vec<_> = (0..10 * frame_rate).map(|frame| painted(2, 2, |_| frame)).collect();
        let mut hundredths = 0;
        for (picture, delay) in view(&gif_of(&pictures, frame_rate)) {
            let due = picture.pixel(0, 0).hex() * 100 / frame_rate;
            assert!(delay >= 2 && due.abs_diff(hundredths) <= 2, "{frame_rate}: {due} at {hundredths}");
            hundredths += u32::from(delay);
        }
        assert!(hundredths.abs_diff(1000) <= 2, "{frame_rate}: {hundredths}");
    }
}

#[test]
fn up_to_256_colours_are_exact_even_after_a_picture_with_more() {
    let many = painted(64, 64, |at| (at % 64 * 4) << 16 | (at / 64 * 4) << 8);
    let pictures = [
        painted(64, 64, |at| at % 256 * 0x010305),
        painted(64, 64, |at| (at + 1) % 256 * 0x010305),
        many.clone(),
        painted(64, 64, |at| if at < 200 { many.pixels()[at as usize].hex() } else { 7 }),
    ];
    let viewed = view(&gif_of(&pictures, 10));
    for exact in [0, 1, 3] {
        assert_eq!(viewed[exact].0, pictures[exact]);
    }
    let errors = viewed[2].0.to_rgb().into_iter().zip(many.to_rgb()).map(|(a, b)| usize::from(a.abs_diff(b)));
    assert!(errors.sum::<usize>() < 8 * 3 * 64 * 64);
}

#[test]
fn only_what_changed_takes_space() {
    let dot_at =
        |dot| painted(160, 100, move |at| if at == dot { 0xffffff } else { at.wrapping_mul(at) % 199 });
    let pictures: Vec<_> = (0..100).map(|frame| dot_at(frame / 2)).collect();
    let file = gif_of(&pictures, 50);
    assert!(file.len() < gif_of(&pictures[..1], 50).len() + 50 * 50);
    assert_eq!(view(&file), (0..50).map(|dot| (dot_at(dot), 4)).collect::<Vec<_>>());
}

#[test]
fn a_smaller_screen_is_enlarged_and_centred_on_black() {
    let pictures = [painted(10, 4, |_| 5), painted(2, 2, |_| 6), painted(2, 2, |at| 6 + at / 3)];
    let viewed = view(&gif_of(&pictures, 10));
    let last_row: Vec<u32> = (0..10).map(|x| viewed[2].0.pixel(x, 3).hex()).collect();
    assert_eq!((&viewed[0].0, last_row), (&pictures[0], vec![0, 0, 0, 6, 6, 7, 7, 0, 0, 0]));
}

#[test]
fn a_clip_shows_the_last_seconds_as_they_were_played() {
    let mut timeline = Timeline::new(&program(SLEEPER), Options { frame_rate: 50, ..Options::default() });
    let mut pictures = Vec::new();
    for (frame, events) in random_input(&mut Random::new(1), 700).iter().enumerate() {
        if frame == 400 {
            timeline.reset(2);
        }
        timeline.step(events);
        pictures.push(timeline.console().screen().clone());
    }
    assert!(timeline.clip(10).to_gif() == gif_of(&pictures[200..], 50));
}
