# Sourced by the other scripts. `need GROUP...` installs the system packages of those groups that are missing.

packages_for() { # MANAGER GROUP
  case "$1:$2" in
    apt-get:build) echo gcc libc6-dev pkg-config libasound2-dev libudev-dev ;;
    dnf:build) echo gcc pkgconf-pkg-config alsa-lib-devel systemd-devel ;;
    pacman:build) echo gcc pkgconf alsa-lib systemd-libs ;;

    apt-get:window) echo libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libvulkan1 ;;
    dnf:window) echo libxkbcommon-x11 libXcursor libXi libX11-xcb vulkan-loader ;;
    pacman:window) echo libxkbcommon-x11 libxcursor libxi vulkan-icd-loader ;;

    apt-get:test)
      echo xvfb openbox xdotool imagemagick mesa-vulkan-drivers pulseaudio pulseaudio-utils libasound2-plugins \
        shared-mime-info desktop-file-utils x11-xkb-utils weston libwayland-client0 libglib2.0-bin dbus-daemon dbus-bin ;;
    dnf:test)
      echo xorg-x11-server-Xvfb openbox xdotool ImageMagick mesa-vulkan-drivers pulseaudio pulseaudio-utils \
        alsa-plugins-pulseaudio shared-mime-info desktop-file-utils setxkbmap weston glib2 dbus-daemon dbus-tools ;;
    pacman:test)
      echo xorg-server-xvfb openbox xdotool imagemagick vulkan-swrast pulseaudio libpulse alsa-plugins \
        shared-mime-info desktop-file-utils xorg-setxkbmap weston glib2 dbus ;;

    apt-get:windows) echo gcc-mingw-w64-x86-64 zip ;;
    dnf:windows) echo mingw64-gcc mingw64-winpthreads-static zip ;;
    pacman:windows) echo mingw-w64-gcc zip ;;

    apt-get:wine) echo wine wine64 unzip ;;
    *:wine) echo wine unzip ;;

    *:lint) echo cppcheck shellcheck ;;

    apt-get:web-build) echo esbuild xz-utils ;;
    dnf:web-build) echo golang-github-evanw-esbuild xz ;;
    pacman:web-build) echo esbuild xz ;;
    *:web-test) echo chromium ;;
    *:node) echo nodejs npm ;;

    apt-get:linker) echo gcc libc6-dev ;;
    *:linker) echo gcc ;;

    apt-get:libretro) echo retroarch retroarch-dev xvfb xdotool libgl1-mesa-dri libglx-mesa0 ;;

    apt-get:fuzz) echo g++ ;;
    dnf:fuzz) echo gcc-c++ ;;
    pacman:fuzz) echo gcc ;;

    *:compare) case "$1" in apt-get) echo lua5.4 luajit time ;; *) echo lua luajit time ;; esac ;;
  esac
}

is_installed() { # MANAGER PACKAGE
  case "$1" in
    apt-get) dpkg-query -W -f '${Status}' "$2" 2>/dev/null | grep -q 'ok installed' ;;
    dnf) rpm -q --whatprovides "$2" >/dev/null 2>&1 ;;
    pacman) pacman -T "$2" >/dev/null 2>&1 ;;
  esac
}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

need() {
  # A shell that was open while Rust was installed does not have it on its path yet.
  command -v cargo >/dev/null || PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
  if ! command -v cargo >/dev/null; then
    echo "Bakebox needs Rust 1.95 or later. Install it with rustup, and run this again." >&2
    exit 1
  fi

  local manager candidate group package missing=()
  for candidate in pacman dnf apt-get; do
    command -v "$candidate" >/dev/null && manager=$candidate
  done
  if [ -z "${manager:-}" ]; then
    [ "$(uname)" != Linux ] ||
      echo "This system has no apt, dnf or pacman. Debian calls what is needed:" \
        "$(for group; do packages_for apt-get "$group"; done | xargs)" >&2
    return 0
  fi
  for package in $(for group; do packages_for "$manager" "$group"; done); do
    is_installed "$manager" "$package" || missing+=("$package")
  done
  [ "${#missing[@]}" -gt 0 ] || return 0

  echo "Installing these system packages with $manager: ${missing[*]}" >&2
  case "$manager" in
    apt-get)
      # One unreachable source fails the update, and need not stop the install.
      as_root apt-get update || true
      as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}" ;;
    dnf) as_root dnf install -y "${missing[@]}" ;;
    pacman) as_root pacman -S --needed --noconfirm "${missing[@]}" ;;
  esac >&2
}
