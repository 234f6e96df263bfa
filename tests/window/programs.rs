//! Small bakerVM programs whose state shows as the colour of the whole screen.

pub const RED: u32 = 0xff0000;
pub const GREEN: u32 = 0x00ff00;
pub const BLUE: u32 = 0x0000ff;
/// The underside of Bun Voyage's hero. Nothing else in its title or first level has this colour.
pub const BUN: u32 = 0xf2cf9a;

const FILL: &str = "
.fill                   ; ( color -- ) fills the screen and shows it
  push $vi(0), @0
.fill_next
  dup $st
  mov $fb, $st
  push $st, @1
  add $vi(0), $st
  push $vi(8), @16000
  cmp $vi(0), $vi(8)
  jmplt fill_next
  mov $vi(19), $st
  sig %flush_frame%
  ret
";

/// `body`, which may call `fill`.
pub fn program(body: &str) -> String {
    format!("{body}\nhalt\n{FILL}")
}

pub fn fill(color: u32) -> String {
    format!("push $st, #{color:06x}\ncall fill\n")
}

/// Shows one colour and halts.
pub fn plain(color: u32) -> String {
    program(&fill(color))
}

/// Blue, or green while `read` leaves `value` on the stack.
fn lamp(read: &str, value: &str) -> String {
    let (off, on) = (fill(BLUE), fill(GREEN));
    program(&format!(
        ".again\n{read}\nmov $vi(9), $st\npush $vi(10), {value}\ncmp $vi(9), $vi(10)\njmpeq on\n\
         {off}jmp again\n.on\n{on}jmp again"
    ))
}

/// Green while the key with this code is held.
pub fn key_lamp(code: u32) -> String {
    lamp(&format!("dup $key({code})"), "true")
}

/// Green while exactly these buttons of a player are held.
pub fn pad_lamp(player: u8, buttons: u16) -> String {
    lamp(&format!("push $st, {player}\nsig %poll_input%"), &buttons.to_string())
}

/// A blue screen and a steady tone.
pub fn hum(hertz: u32) -> String {
    let tone = format!("push $st, 2\npush $st, {hertz}\npush $st, 30\npush $st, 80\nsig %tone%");
    program(&format!("{}.again\n{tone}\nsig %flush_frame%\njmp again", fill(BLUE)))
}

pub const UP: u16 = 1;
pub const DOWN: u16 = 2;
pub const LEFT: u16 = 4;
pub const RIGHT: u16 = 8;
pub const A: u16 = 16;
pub const B: u16 = 32;
pub const X: u16 = 64;
pub const Y: u16 = 128;
pub const START: u16 = 256;
pub const SELECT: u16 = 512;

/// Prints the four players' buttons, ten bits each, whenever they change.
pub const BUTTON_WATCH: &str = "
var! before = -1, now = 0
loop!
  mov now, poll_input(1) + 1024 * (poll_input(2) + 1024 * (poll_input(3) + 1024 * poll_input(4)))
  if! now != before then sig %print%, now
  mov before, now
  sig %flush_frame%
end!";
