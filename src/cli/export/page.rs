//! A game, or the whole console, as one web page. `hosts/web` is the source of the player that it is made from.

mod player;

use std::path::Path;

use anyhow::ensure;
use base64::prelude::{BASE64_STANDARD, Engine};

use crate::cartridge::{Cartridge, bundled_names};
use crate::cli::output::save;
use player::Player;

const CONSOLE_TITLE: &str = "Bakebox";
const CONSOLE_DESCRIPTION: &str = "A console for small retro games.";
/// The slowest and smallest that miniz has.
const COMPRESSION_LEVEL: u8 = 10;

/// Whether `output` is named as a page is.
pub(super) fn is_page(output: &Path) -> bool {
    output.extension().is_some_and(|end| end.eq_ignore_ascii_case("html") || end.eq_ignore_ascii_case("htm"))
}

pub(super) fn export_game(cartridge: &Cartridge, output: &Path) -> anyhow::Result<()> {
    let player = Player::find()?;
    let packed = cartridge.pack();
    // The player loads in this way, so what it would refuse is refused now.
    Cartridge::from_packed(cartridge.title(), &packed)?;
    let contents = Contents {
        title: cartridge.title(),
        description: cartridge.description(),
        module: &player.game_module,
        cartridges: vec![packed],
    };
    save(output, contents.page(&player).as_bytes())
}

pub(super) fn export_console(output: &Path) -> anyhow::Result<()> {
    ensure!(is_page(output), "name a game, or end the name in .html for the whole console as a page");
    let player = Player::find()?;
    let packed = bundled_names().into_iter().map(|name| Cartridge::bundled(name).map(|game| game.pack()));
    let contents = Contents {
        title: CONSOLE_TITLE,
        description: CONSOLE_DESCRIPTION,
        module: &player.console_module,
        cartridges: packed.collect::<Result<_, _>>()?,
    };
    save(output, contents.page(&player).as_bytes())
}

struct Contents<'a> {
    title: &'a str,
    description: &'a str,
    module: &'a [u8],
    cartridges: Vec<Vec<u8>>,
}

impl Contents<'_> {
    fn page(&self, player: &Player) -> String {
        let cartridges: Vec<String> =
            self.cartridges.iter().map(|bytes| BASE64_STANDARD.encode(bytes)).collect();
        let fields = [
            ("title", escaped(self.title)),
            ("description", escaped(self.description)),
            ("boot", player.boot.clone()),
            ("style", compressed(&player.style)),
            ("script", compressed(&player.script)),
            ("unpacker", compressed(&player.unpacker)),
            ("module", BASE64_STANDARD.encode(self.module)),
            ("cartridges", cartridges.join(",")),
        ];
        filled(&player.template, &fields)
    }
}

/// Replaces each `{{name}}` in one pass, so that a title cannot name another field.
fn filled(template: &str, fields: &[(&str, String)]) -> String {
    let mut pieces = template.split("{{");
    let mut page = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let field = |(name, value): &(&str, String)| {
            Some(format!("{value}{}", piece.strip_prefix(name)?.strip_prefix("}}")?))
        };
        page += &fields.iter().find_map(field).unwrap_or_else(|| format!("{{{{{piece}"));
    }
    page
}

/// Safe both between tags and in a quoted attribute.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn compressed(bytes: &[u8]) -> String {
    BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(bytes, COMPRESSION_LEVEL))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_is_neither_markup_nor_a_field() {
        let fields = [("title", escaped("</title>\"&{{script}}")), ("script", "run()".into())];
        assert_eq!(
            filled("<title>{{title}}</title>{{script}}{{other}}", &fields),
            "<title>&lt;/title&gt;&quot;&amp;{{script}}</title>run(){{other}}"
        );
    }
}
