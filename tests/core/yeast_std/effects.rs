//! The view, sparks, timers and curves.

use bakebox::Button::A;

use super::game::{ACCENT, Game, WHITE, output};

#[test]
fn the_view_follows_within_its_slack_and_its_bounds() {
    let source = r#"use "std/view"
        fn show() { print((view.x, view.y)) }
        view.center_on(100, 100); show()
        view.follow(120, 100, speed: 0.5); show()
        view.follow(115, 80, speed: 1, slack: 10); show()
        view.keep_within(0, 0, 400, 60); show()
        view.center_on(999, 0); show()
        view.center_on(-999, 0); show()"#;
    assert_eq!(
        output(source),
        "(20.0, 50.0); (30.0, 50.0); (30.0, 40.0); (30.0, -20.0); (240.0, -20.0); (0.0, -20.0)"
    );
}

#[test]
fn a_shake_stays_within_its_reach_and_ends() {
    let mut game = Game::new(
        r#"use "std/view"
        view.center_on(500, 500)
        view.shake(20, 4)
        view.shake(1, 1)
        fn draw() { clear(); view.apply(); pixel(500, 500, #ffffff) }"#,
    );
    let offsets: Vec<u32> = (0..25)
        .map(|_| {
            let (x, y) = game.wait(1).places_of(WHITE)[0];
            x.abs_diff(80).max(y.abs_diff(50))
        })
        .collect();
    assert!(matches!(offsets.iter().max(), Some(3..=4)) && offsets[19..] == [0; 6], "{offsets:?}");
}

#[test]
fn sparks_fly_the_way_they_are_thrown_and_die() {
    let mut game = Game::new(
        r#"use "std/sparks"
        sparks.burst(80, 50, life: 30, angle: -PI / 2, spread: 0)
        sparks.burst(20, 50, #ffc857, speed: 0, life: 30, gravity: 0.2)
        fn update() { sparks.update(); if pressed(1, BUTTON_A) { print(sparks.count()) } }
        fn draw() { clear(); sparks.draw() }"#,
    );
    let (thrown, fallen) = (game.wait(10).places_of(WHITE), game.places_of(ACCENT));
    assert!(!thrown.is_empty() && thrown.iter().all(|&(x, y)| x.abs_diff(80) <= 1 && y < 50));
    assert!(!fallen.is_empty() && fallen.iter().all(|&(x, y)| x.abs_diff(20) <= 1 && y > 55));
    assert_eq!(game.tap(&[A]).wait(16).tap(&[A]).said(), "24; 0");
}

#[test]
fn sparks_are_limited_and_can_be_cleared() {
    let source = r#"use "std/sparks"
        for _ in 0..2 { sparks.burst(0, 0, count: 1_000_000_000) }
        print(sparks.count())
        sparks.clear()
        print(sparks.count())"#;
    assert_eq!(output(source), "1000; 0");
}

#[test]
fn timers_fire_on_time_and_can_start_and_cancel_each_other() {
    let source = r#"use "std/timing"
        var now = 0
        let ticker = timing.every(2, fn() => print("tick {now}"))
        timing.after(5, fn() {
          ticker.cancel()
          timing.after(1, fn() => print("late {now} {ticker.is_running()}"))
        })
        timing.after(8, timing.clear)
        timing.after(8, fn() => print("cleared"))
        for _ in 0..12 { now += 1; timing.update() }"#;
    assert_eq!(output(source), "tick 2; tick 4; late 6 false");
}

#[test]
fn a_tween_follows_its_curve_and_ends_exactly() {
    let source = r#"use "std/ease"
        use "std/timing"
        timing.tween(10, 26, 4, fn(value) => print(value), ease.quad_in, done: fn() => print("done"))
        for _ in 0..9 { timing.update() }"#;
    assert_eq!(output(source), "10.0; 11.0; 14.0; 19.0; 26.0; done");
}

#[test]
fn every_curve_runs_from_0_to_1_without_a_jump() {
    let source = r#"use "std/ease"
        for curve in [
          ease.linear, ease.quad_in, ease.quad_out, ease.smooth, ease.back_out, ease.elastic_out, ease.bounce_out,
        ] {
          var (peak, jump) = (0.0, 0.0)
          for i in 1..=200 {
            peak = max(peak, curve(i / 200))
            jump = max(jump, abs(curve(i / 200) - curve((i - 1) / 200)))
          }
          if curve(0) != 0 or curve(1) != 1 or jump > 0.1 { print("broken") }
          print("{curve(0.25):.2} {peak:.1}")
        }"#;
    assert_eq!(output(source), "0.25 1.0; 0.06 1.0; 0.44 1.0; 0.16 1.0; 0.82 1.1; 1.00 1.4; 0.47 1.0");
}
