# Shared by the scripts of this folder.

# What the wheel of gmsh needs.
gmsh_libraries=(libglu1-mesa libgomp1 libxcursor1 libxft2 libxinerama1)

step() { echo "== $* (at $SECONDS s)"; }

install_packages() {
    [ "$(dpkg-query -W -f='${db:Status-Status}\n' "$@" 2>/dev/null | grep -cx installed)" != $# ] || return 0
    local sudo=()
    [ "$(id -u)" = 0 ] || sudo=(sudo)
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
}

# Puts the release of uv that run.cmd downloads into the folder $1, and names it in $uv and $uv_version.
install_uv() {
    uv_version=$(sed -n 's/^set "run_version=\(.*\)".*/\1/p' "$(dirname "${BASH_SOURCE[0]}")/../run.cmd")
    uv=$1/bin/uv
    [ -x "$uv" ] || python3.11 -m pip install --quiet --root-user-action ignore --target "$1" "uv==$uv_version"
}
