# Sourced by the scripts that build for other systems. `cargo_for TARGET COMMAND...` is cargo with `--target`, and
# first installs that target: with rustup, or where rustup cannot, as a toolchain of its own from conda-forge.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/bakebox
conda_rust=1.96.0

# need_from_conda FOLDER FILE PACKAGE... installs the packages into $cache/FOLDER, unless that has FILE.
need_from_conda() {
  local prefix=$cache/$1 file=$2 verb=create
  shift 2
  [ ! -e "$prefix/$file" ] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "This needs $*. Install that, or micromamba, which would fetch it." >&2
    return 1
  fi
  [ ! -d "$prefix/conda-meta" ] || verb=install
  echo "Installing $* into $prefix" >&2
  micromamba "$verb" --quiet --yes --prefix "$prefix" --channel conda-forge "$@" >&2
}

# need_tool NAME puts a program of that name on the path.
need_tool() {
  command -v "$1" >/dev/null && return 0
  need_from_conda "$1" "bin/$1" "$1" && PATH=$PATH:$cache/$1/bin
}

cargo_for() {
  local target=$1 command=$2 rust=$cache/rust
  shift 2
  if [ -d "$(rustc --print target-libdir --target "$target")" ] ||
    { [ ! -d "$rust" ] && rustup target add "$target" >&2; }; then
    cargo "$command" --target "$target" "$@"
  elif [ "$target" = x86_64-pc-windows-gnu ]; then
    # conda-forge has no standard library for this target, so it is built from its source.
    need_from_conda rust lib/rustlib/src "rust=$conda_rust" "rust-src=$conda_rust" || return
    local part objects=$rust/lib/rustlib/$target/lib
    mkdir -p "$objects"
    for part in rsbegin rsend; do
      [ -e "$objects/$part.o" ] || RUSTC_BOOTSTRAP=1 "$rust/bin/rustc" --target "$target" --emit obj \
        -o "$objects/$part.o" "$rust/lib/rustlib/src/rust/library/rtstartup/$part.rs" || return
    done
    PATH=$rust/bin:$PATH RUSTC_BOOTSTRAP=1 cargo "$command" -Zbuild-std --target "$target" "$@"
  else
    need_from_conda rust "lib/rustlib/$target" "rust=$conda_rust" "rust-std-$target=$conda_rust" || return
    PATH=$rust/bin:$PATH cargo "$command" --target "$target" "$@"
  fi
}
