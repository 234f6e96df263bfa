//! Gives a Windows executable a game's icon and title, which Explorer and the task bar show.

use editpe::{Image, ResourceError, ToIcon};

use crate::cartridge::Cartridge;

const ICON_SIDES: [u32; 4] = [256, 48, 32, 16];

pub(super) fn rebrand(executable: &[u8], cartridge: &Cartridge) -> anyhow::Result<Vec<u8>> {
    let mut image = Image::parse(executable)?;
    let mut resources = image.resource_directory().cloned().unwrap_or_default();
    resources.remove_main_icon()?;
    resources.set_main_icon(IconOf(cartridge))?;
    if let Some(mut details) = resources.get_version_info()? {
        let (title, author) = (cartridge.title(), &*cartridge.info().author);
        for table in &mut details.strings {
            table.strings.shift_remove("LegalCopyright");
            for (name, text) in [("ProductName", title), ("FileDescription", title), ("CompanyName", author)]
            {
                table.strings.insert(name.into(), text.into());
            }
        }
        resources.set_version_info(&details)?;
    }
    image.set_resource_directory(resources)?;
    Ok(image.data().to_vec())
}

struct IconOf<'a>(&'a Cartridge);

impl ToIcon for IconOf<'_> {
    fn icons(&self) -> Result<Vec<Vec<u8>>, ResourceError> {
        let icon = |side: u32| {
            // The sides, where 256 is written as 0; one plane of 32 bits; and a length and an id that editpe fills in.
            let mut bytes = vec![side as u8, side as u8, 0, 0, 1, 0, 32, 0, 0, 0, 0, 0, 0, 0];
            let mut encoder = png::Encoder::new(&mut bytes, side, side);
            encoder.set_color(png::ColorType::Rgba);
            let written = encoder.write_header().and_then(|mut png| png.write_image_data(&self.0.icon(side)));
            written.expect("the pixels fit the header");
            bytes
        };
        Ok(ICON_SIDES.map(icon).into())
    }
}
