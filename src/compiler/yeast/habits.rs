//! The Yeast way for what people bring from Lua, PICO-8, TIC-80, Python and JavaScript.

/// For a token that stands where it cannot.
pub(super) fn for_mark(mark: &str) -> Option<&'static str> {
    Some(match mark {
        "?" => "write `if a { b } else { c }`; for a value that may be `none`, `if let` or `??`",
        "=>" => "a function without a name is written `fn(x) => …`",
        ":" => "a method is called with a dot, as in `ship.move()`",
        "::" => "write a dot, as in `Size.Large`",
        "{" => "a list is `[1, 2]`, a map is `[\"rye\": 2]`, and a record is made as `Rock(x: 4)`",
        "++" | "--" => "write `x += 1` or `x -= 1`, on a line of its own",
        "in" | "not" => "write `list.contains(x)`, or `not list.contains(x)`",
        "is" => "write `==` or `!=`",
        "for" => "make a list with `generate(n, fn(i) => …)`, `.map()` or `.filter()`",
        "if" => "write `if a { b } else { c }`",
        "," => "several values go in a tuple, as in `(a, b) = (b, a)` or `return (x, y)`",
        "=" => "`==` compares, and an assignment stands on a line of its own",
        "end" => "a block ends with `}`",
        _ => return None,
    })
}

/// For a word that another word follows.
pub(super) fn for_leading_word(word: &str) -> Option<&'static str> {
    Some(match word {
        "local" => "write `var`, or `let` for a name that never changes",
        "const" => "write `let`",
        "function" | "def" | "func" => "write `fn name(x: int) -> int { … }`",
        "lambda" => "write `fn(x) => …`",
        "class" | "struct" => "write `record`, with its fields and methods in `{ }`",
        "import" | "from" | "require" | "include" | "use" => {
            "write `use \"enemies\"`, and then `enemies.spawn()`"
        }
        "global" | "nonlocal" => "a function sees the file's names without being told",
        "new" => "a record is made by its name alone, as in `Rock(x: 4)`",
        "int" | "float" | "bool" | "string" => "write `var x = 0`, or `var x: float = 0`",
        "switch" | "case" => "write `match x { 1, 2 => …; _ => … }`",
        "repeat" | "do" | "until" => "write `loop { …; if done { break } }`",
        "del" => "write `list.remove_at(i)` or `map.remove(key)`",
        "goto" => "use `break`, `continue` or `return`",
        "print" => "write `print(…)`",
        _ => return None,
    })
}

/// For a name that nothing declares.
pub(super) fn for_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "nil" | "null" | "None" | "undefined" | "NULL" => "write `none`",
        "True" => "write `true`",
        "False" => "write `false`",
        "this" => "a method calls its record `self`",
        "self" => "only a `fn` inside a `record` or an `enum` has `self`",
        "Some" => "a value needs no wrapping to be optional",
        "end" => "a block ends with `}`",
        "pass" => "an empty block is `{}`",
        "math" | "Math" => "`floor`, `sin`, `max`, `PI` and the others need nothing before them",
        "table" => "a list has methods: `list.push(x)`, `list.remove_at(i)`, `list.sort()`",
        "console" | "printh" | "trace" | "println" => "`print(value)` writes to the terminal",
        "pyxel" | "love" => "the console's functions need nothing before them: `clear(#000000)`",
        "len" | "count" => "write `list.len()`",
        "range" => "write `for i in 0..10`, which stops at 9",
        "pairs" => "write `for key, value in map`",
        "ipairs" | "enumerate" => "write `for i, item in list`",
        "all" | "foreach" => "write `for item in list`",
        "add" => "write `list.push(x)`",
        "del" => "write `list.remove(x)`",
        "deli" => "write `list.remove_at(i)`",
        "str" | "string" | "String" | "tostr" | "tostring" => "put the value in a string: \"{value}\"",
        "tonum" | "tonumber" | "parseInt" => "write `text.to_int()`",
        "int" | "flr" | "trunc" => "write `floor(x)`, `round(x)` or `ceil(x)`",
        "sub" => "write `text.slice(from, to)`, which counts from 0",
        "chr" => "write `from_code(n)`",
        "ord" => "write `text.code()`",
        "rnd" | "rand" | "randint" | "rndi" | "rndf" => "write `random(1, 6)` or `random(0.0, 1.0)`",
        "mid" => "write `clamp(x, low, high)`",
        "sgn" => "write `sign(x)`",
        "time" | "t" => "`frame()` counts frames, 60 to the second",
        "cls" => "write `clear(#000000)`",
        "spr" | "blt" => "write `sprite(number, x, y)`",
        "btn" => "write `held(1, BUTTON_LEFT)`",
        "btnp" => "write `pressed(1, BUTTON_A)`",
        "pset" | "pix" => "write `pixel(x, y, #ffffff)`",
        "rectfill" => "write `fill_rect(x, y, width, height, #ffffff)`",
        "rectb" => "write `rect(x, y, width, height, #ffffff)`",
        "circfill" => "write `fill_circle(x, y, radius, #ffffff)`",
        "circ" | "circb" => "write `circle(x, y, radius, #ffffff)`, or `fill_circle`",
        "mget" => "write `tile(MAP, column, row)`",
        "mset" => "write `set_tile(MAP, column, row, tile)`",
        "flip" => "write `flush_frame()`",
        "dset" | "cartdata" | "pmem" => "write `save(\"best\", score)`",
        "dget" => "write `saved(\"best\", 0)`",
        "assert" | "error" => "`fault(\"why\")` stops the program",
        _ => return None,
    })
}

/// For a method or a field that a list, a map or a string lacks.
pub(super) fn for_member(name: &str) -> Option<&'static str> {
    Some(match name {
        "length" | "size" | "count" | "len" => "write `.len()`",
        "is_empty" | "isEmpty" => "write `.len() == 0`",
        "append" | "add" => "write `.push(x)`, or `map[key] = value`",
        "includes" | "has" | "contains_key" => "write `.contains(x)`",
        "indexOf" | "index" => "write `.index_of(x)`",
        "forEach" | "each" | "iter" => "write `for item in list { … }`",
        "items" | "entries" => "write `for key, value in map { … }`",
        "some" => "write `.any(f)`",
        "every" | "all" => "write `not list.any(fn(x) => not …)`",
        "first" => "write `list[0]`",
        "last" => "write `list[list.len() - 1]`",
        "shift" | "splice" => "write `.remove_at(i)`",
        "delete" => "write `.remove(key)`",
        "set" | "put" => "write `map[key] = value`",
        "clone" => "write `.copy()`",
        "sub" | "substring" | "substr" => "write `.slice(from, to)`",
        "strip" => "write `.trim()`",
        "toUpperCase" => "write `.upper()`",
        "toLowerCase" => "write `.lower()`",
        "format" | "toString" | "to_string" => "put the value in a string: \"{value}\"",
        "unwrap" => "write `!` after the value",
        _ => return None,
    })
}

pub(super) fn for_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "number" | "Number" | "double" | "f32" | "f64" => "write `float` or `int`",
        "integer" | "i32" | "i64" | "u8" | "u32" | "usize" => "write `int`",
        "str" | "char" | "text" => "write `string`",
        "boolean" => "write `bool`",
        "list" | "List" | "array" | "Array" | "Vec" => "a list's type is written `[int]`",
        "dict" | "map" | "Map" | "table" => "a map's type is written `[string: int]`",
        "void" | "None" => "a function without a result has no `->`",
        _ => return None,
    })
}

/// For a function that nothing calls, because another console would have.
pub(super) fn for_callback(name: &str) -> Option<&'static str> {
    Some(match name {
        "_update" | "_update60" | "TIC" | "Update" => "each frame calls `fn update()`",
        "_draw" | "Draw" | "render" => "each frame calls `fn draw()`",
        "_init" | "init" | "BOOT" | "main" | "setup" => {
            "the file's own statements run first, so call it there"
        }
        _ => return None,
    })
}
