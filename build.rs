//! Gives the Windows executables their icon and version details.

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=assets/icon.ico");
    #[cfg(feature = "app")]
    if std::env::var_os("CARGO_CFG_WINDOWS").is_some() {
        winresource::WindowsResource::new()
            .set_icon("assets/icon.ico")
            .set("ProductName", "Bakebox")
            .set("FileDescription", "Bakebox")
            .set("LegalCopyright", "The Bakebox authors, under the MIT licence")
            .compile()?;
    }
    Ok(())
}
