# What the scripts for other systems share. They run on Debian or Ubuntu, from the repository's top.

windows=x86_64-pc-windows-gnu

install_packages() {
    if ! dpkg --status "$@" > /dev/null 2>&1; then
        local as_root
        as_root=$([ "$(id -u)" = 0 ] || echo sudo)
        $as_root apt-get update --quiet
        $as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install --yes --quiet --no-install-recommends "$@"
    fi
}

# Usage: cargo_for TARGET SUBCOMMAND [ARGUMENT]...
# Where rustup cannot supply the target, Debian's compiler builds the standard library for it.
cargo_for() {
    local arguments=("$2" --locked --target "$1" "${@:3}")
    if [ -d "$(rustc --print target-libdir --target "$1")" ] || rustup target add "$1" 2> /dev/null; then
        cargo "${arguments[@]}"
    else
        install_packages rustc-web cargo-web rust-web-src
        RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTC_BOOTSTRAP=1 \
            /usr/bin/cargo -Zbuild-std "${arguments[@]}"
    fi
}

cargo_for_windows() {
    cargo_for "$windows" "$1" --target-dir target/windows "${@:2}"
}
