//! Vectors, overlaps, tile collision and path-finding.

use bakebox::Button::{A, B};

use super::game::{Game, check, output};

#[test]
fn vectors_add_measure_turn_and_wrap() {
    check(
        r#"use "std/vec"
        let v = vec.Vec(3, 4)
        fn rounded(v: vec.Vec) -> (int, int) { return (round(v.x), round(v.y)) }"#,
        &[
            ("v.plus(vec.Vec(1, 2)).times(2).minus(v)", "Vec(x: 5.0, y: 8.0)"),
            ("(v.length(), v.dot(vec.Vec(2, 1)), v.distance_to(vec.Vec(8, 16)))", "(5.0, 10.0, 13.0)"),
            ("v.angle_to(vec.Vec(3, 9)) / PI", "0.5"),
            ("(v.normalized(), vec.Vec().normalized())", "(Vec(x: 0.6, y: 0.8), Vec(x: 0.0, y: 0.0))"),
            ("(v.limited(2.5), v.limited(9))", "(Vec(x: 1.5, y: 2.0), Vec(x: 3.0, y: 4.0))"),
            ("(rounded(v.rotated(PI / 2)), rounded(vec.from_angle(PI / 2, 7)))", "((-4, 3), (0, 7))"),
            ("(vec.Vec().towards(v, 2.5).x, vec.Vec().towards(v, 9).x)", "(1.5, 3.0)"),
            ("vec.Vec(-1, 101).wrapped()", "Vec(x: 159.0, y: 1.0)"),
            ("v", "Vec(x: 3.0, y: 4.0)"),
        ],
    );
}

#[test]
fn shapes_that_only_touch_do_not_overlap() {
    let (yes, no) = ("true", "false");
    check(
        "use \"std/overlap\"",
        &[
            ("overlap.boxes(0, 0, 8, 4, 7.5, 3.5, 2, 2)", yes),
            (
                "[(8, 0), (0, 4), (-2, 0), (0, -3)].any(fn(p) => overlap.boxes(0, 0, 8, 4, p.0, p.1, 2, 3))",
                no,
            ),
            ("overlap.circles(0, 0, 2, 3, 4, 3.1)", yes),
            ("overlap.circles(0, 0, 2, 3, 4, 3)", no),
            ("overlap.circle_box(5, 5, 1, 0, 0, 10, 20)", yes),
            ("overlap.circle_box(13, 24, 5.1, 0, 0, 10, 20)", yes),
            ("overlap.circle_box(13, 24, 5, 0, 0, 10, 20)", no),
            ("overlap.point_box(2, 3, 2, 3, 4, 5)", yes),
            ("overlap.point_box(6, 3, 2, 3, 4, 5) or overlap.point_box(2, 8, 2, 3, 4, 5)", no),
        ],
    );
}

#[test]
fn a_body_stops_at_a_maps_tiles_and_says_which_way() {
    check(
        r#"use "std/collision"
        fn moved(x: float, y: float, dx: float, dy: float) -> string {
          let b = collision.Body(x, y, 4, 6, dx, dy)
          b.move(collision.of_map(ROOM, 8))
          return "{b.x} {b.y} {b.dx} {b.dy} {b.on_wall} {b.on_floor} {b.on_ceiling}"
        }"#,
        &[
            ("moved(0, 0, 500, 0)", "4.0 0.0 0.0 0.0 true false false"),
            ("moved(20, 0, -500, 500)", "16.0 10.0 0.0 0.0 true true false"),
            ("moved(9, 10, 0, -500)", "9.0 8.0 0.0 0.0 false false true"),
            ("moved(0, 10, 18.5, 0.2)", "18.5 10.0 18.5 0.0 false true false"),
            ("[4, 4.5].map(fn(x) => collision.of_map(ROOM, 8).touches(x, 0, 4, 6))", "[false, true]"),
            (
                "[3, 4].map(fn(x) => collision.Body(0, 0, 4, 4).overlaps(collision.Body(x, 3, 1, 1)))",
                "[true, false]",
            ),
        ],
    );
}

#[test]
fn a_hero_jumps_up_through_a_platform_and_lands_on_it() {
    let mut game = Game::new(
        r#"use "std/collision"
        let walls = collision.Walls(8, fn(_, row) => row == 10, is_platform: fn(_, row) => row == 7)
        let hero = collision.Body(20, 74, 6, 6)
        fn update() {
          hero.dy += 0.2
          if hero.on_floor and pressed(1, BUTTON_A) { hero.dy = -4 }
          hero.move(walls)
          if pressed(1, BUTTON_B) { print(hero.y) }
        }"#,
    );
    assert_eq!(game.tap(&[B, A]).wait(60).tap(&[B]).said(), "74.0; 50.0");
}

#[test]
fn no_random_move_puts_a_body_in_a_wall() {
    let source = r#"use "std/collision"
        let walls = collision.Walls(7, fn(column, row) => (column * 7 + row * 13) % 11 == 5)
        var (inside, stops) = (0, 0)
        for _ in 0..40 {
          let body = collision.Body(0, 0, random(0.5, 7.0), random(0.5, 7.0))
          for _ in 0..50 {
            (body.dx, body.dy) = (random(-20.0, 20.0), random(-20.0, 20.0))
            body.move(walls)
            if body.on_wall or body.on_floor { stops += 1 }
            if walls.touches(body.x, body.y, body.width, body.height) { inside += 1 }
          }
        }
        print((inside, stops > 200))"#;
    assert_eq!(output(source), "(0, true)");
}

#[test]
fn a_path_goes_around_walls_and_dear_ground() {
    check(
        r#"use "std/pathfinding"
        let room = pathfinding.of_map(ROOM)
        let field = pathfinding.Grid(3, 3, fn(_x, _y) => true, diagonal: true)
        let swamp = pathfinding.Grid(3, 2, fn(_x, _y) => true, cost: fn(x, y) => if (x, y) == (1, 0) { 4 } else { 1 })"#,
        &[
            ("room.path((0, 0), (2, 0))", "[(0, 1), (1, 1), (2, 1), (2, 0)]"),
            (
                "(room.path((0, 0), (0, 0)), room.path((0, 0), (1, 0)), room.path((0, 0), (3, 0)))",
                "([], none, none)",
            ),
            ("pathfinding.Grid(3, 1, fn(x, _) => x != 1).path((0, 0), (2, 0))", "none"),
            ("field.path((0, 0), (2, 2))", "[(1, 1), (2, 2)]"),
            ("pathfinding.of_map(ROOM, diagonal: true).neighbors((0, 0))", "[(0, 1)]"),
            ("swamp.path((0, 0), (2, 0))", "[(0, 1), (1, 1), (2, 1), (2, 0)]"),
            ("room.distances((0, 0), limit: 2)", "[(0, 0): 0, (0, 1): 1, (1, 1): 2]"),
        ],
    );
}

#[test]
fn paths_through_random_grids_are_as_cheap_as_any() {
    let source = r#"use "std/pathfinding"
        var (wrong, found) = (0, 0)
        for trial in 0..30 {
          let costs = generate(36, fn(_) => random(0, 4))
          let grid = pathfinding.Grid(6, 6, fn(x, y) => costs[y * 6 + x] > 0, trial % 2 == 0, fn(x, y) => costs[y * 6 + x])
          fn price(a: (int, int), b: (int, int)) -> int {
            return grid.cost(b.0, b.1) * if a.0 == b.0 or a.1 == b.1 { 5 } else { 7 }
          }

          // The reference improves every cell's price until none can be improved.
          let best = [(0, 0): 0]
          var changed = true
          while changed {
            changed = false
            for cell in best.keys() {
              for next in grid.neighbors(cell) {
                let total = best[cell] + price(cell, next)
                if total < (best.get(next) ?? 9999) { best[next] = total; changed = true }
              }
            }
          }

          var paid: int? = none
          if let path = grid.path((0, 0), (5, 5)) {
            found += 1
            paid = 0
            for i, cell in path { paid = paid! + price(if i == 0 { (0, 0) } else { path[i - 1] }, cell) }
          }
          if paid != best.get((5, 5)) or grid.distances((0, 0)).len() != best.len() { wrong += 1 }
        }
        print((wrong, found > 10))"#;
    assert_eq!(output(source), "(0, true)");
}
