//! Results that release 0.1.0 got wrong. The code changes for those, and for nothing else.

use super::{built, result};
use crate::cartridge::bundled_names;
use crate::{Cartridge, Console, Options};

const ROUTINES: &str = "
var! x = 0, i = 0, other = 0
data! xs = 2, 7, 9
routine! bump -> int
  add x, 1
  add xs[0], 100
  return! x
end!
routine! same value
  return! value
end!";

#[test]
fn each_wrong_result_is_corrected_and_its_released_code_is_kept() {
    for (source, right, released) in [
        ("sig %print%, x < bump()", "true", "false"),
        ("cmp x, bump()\njmplt less\nsig %print%, 0\n.less\nsig %print%, 1", "1", "0 1"),
        ("swp i, xs[i]\nsig %print%, xs[0]\nsig %print%, xs[2]", "0 9", "2 0"),
        ("swp xs[bump()], other\nsig %print%, x", "1", "2"),
        ("add xs[i], bump()\nsig %print%, xs[0]", "103", "3"),
        ("mov x, same(1.5)\nsig %print%, int(x)", "2", "1.5"),
        (
            "cmp x, 1\nsig %print%, abs(same(-inf))\ncmp x, -1\nsig %print%, abs(same(-inf))",
            "inf inf",
            "NaN -inf",
        ),
        ("sig %print%, -same(inf)", "-inf", "NaN"),
    ] {
        let source = format!("{ROUTINES}\n{source}");
        assert_eq!(result(&source), right, "{source}");
        let mut console = Console::new(&built(&source).uncorrected().unwrap(), Options::default());
        console.step(&[]);
        assert_eq!(String::from_utf8_lossy(console.output()).trim().replace('\n', " "), released, "{source}");
    }
}

#[test]
fn code_that_was_right_is_left_as_it_was() {
    for source in [
        "sig %print%, other < bump()",
        "add x, bump()",
        "add xs[i], same(1)",
        "swp xs[i], xs[other + 1]",
        "for! n in 0..other\nsig %print%, abs(1.0 / other)\nend!",
        "mov x, same(2)\nsig %print%, int(x)",
        "var! speed = 0.0\nloop!\nadd speed, 0.25\nmov speed, -abs(speed)\nend!",
        "var! at = 0.0, goal = 9.0\nwhile! abs(goal - at) > 1\nadd at, (goal - at) * 0.1\nend!",
    ] {
        assert!(built(&format!("{ROUTINES}\n{source}")).uncorrected().is_none(), "{source}");
    }
    for name in bundled_names() {
        assert!(Cartridge::bundled(name).unwrap().uncorrected().is_none(), "{name}");
    }
}

#[test]
fn abs_is_right_however_an_infinity_comes_about() {
    for cause in [
        "div far, zero",
        "local! count = 0\nfor! n in 0..=count\ndiv far, count\nend!",
        "mov far, (far - zero) / zero * 0.5",
        "for! n in 0..1100\nadd far, far\nend!",
        "for! n in 0..2000\nadd far, far * 0.5\nend!",
        "for! n in 0..400\nmul far, 10\nend!",
        "sig %store%, 7, -inf\nmov far, $ram(7)",
        "sig %save%, 0, -inf\nmov far, saved(0)",
        "push $st, -1.0e308\npush $st, 10.0\nmul $st, $st\nmov far, $st",
    ] {
        assert_eq!(
            result(&format!("var! far = -1.0, zero = 0.0\n{cause}\nsig %print%, abs(far)")),
            "inf",
            "{cause}"
        );
    }
}

#[test]
fn negating_a_value_of_any_type_keeps_the_last_comparison() {
    let source =
        "var! far\nmov far, inf\ncmp x, 1\nsig %print%, -far\njmplt less\nhalt\n.less\nsig %print%, 1";
    assert_eq!(result(&format!("{ROUTINES}\n{source}")), "-inf 1");
}
