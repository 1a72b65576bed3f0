# shellcheck shell=bash
# The Debian and Ubuntu packages that the project needs, and how they are installed. Sourced by ./run and .ci/run.

# shellcheck disable=SC2034 # the lists are read by the scripts that source this file
core_packages=(
    g++ cmake ninja-build pkg-config ccache
    libboost-dev libeigen3-dev libfmt-dev libyaml-dev libmuparser-dev libcli11-dev nlohmann-json3-dev
    libpugixml-dev libtinygltf-dev libtbb-dev libsqlite3-dev libzstd-dev libcpp-httplib-dev cppzmq-dev libpng-dev
    libjs-codemirror libjs-d3 graphviz libopenal-dev libsndfile1-dev espeak-ng
)
# A build with ROADLOOM_VIEWER off needs none of these.
viewer_packages=(
    libopenscenegraph-dev libassimp-dev libsdl2-dev libegl-dev libegl-mesa0 libgl1-mesa-dri
    libfreetype-dev libfontconfig-dev fonts-dejavu-core libraqm-dev libicu-dev libjpeg-dev fonts-noto-core
)
# shellcheck disable=SC2034
build_packages=("${core_packages[@]}" "${viewer_packages[@]}")
# For CPack to find a .deb's dependencies.
# shellcheck disable=SC2034
deb_packages=(dpkg-dev file)
# shellcheck disable=SC2034
test_packages=(libthrust-dev catch2 librapidcheck-dev xvfb xauth xdotool ffmpeg locales python3 python3-venv python3-dev)
# Other programs that read what Roadloom exports or serves. Without them, those tests are skipped.
# shellcheck disable=SC2034
peer_packages=(sumo assimp-utils chromium)
# shellcheck disable=SC2034
lint_packages=(clang-format shellcheck git eslint node-typescript)
# shellcheck disable=SC2034
fuzz_packages=(clang libclang-rt-dev llvm python3)

is_installed() {
    # A name may be provided by another package, as pkg-config is by pkgconf.
    grep -qxF -- "$1" <<<"$2"
}

is_offered() {
    [[ -n $(apt-cache show -- "$1" 2>/dev/null) ]]
}

# Until the first update, apt knows only what is installed.
has_package_lists() {
    [[ -n $(apt-cache madison bash 2>/dev/null) ]]
}

# What holds a package's files in releases that do not have it, such as Ubuntu 22.04.
declare -gA stand_ins=([cppzmq-dev]=libzmq3-dev [libclang-rt-dev]=clang)

# Prints this release's names of those that are not among PRESENT.
# missing_of PRESENT PACKAGE...
missing_of() {
    local package stand_in
    for package in "${@:2}"; do
        is_installed "$package" "$1" && continue
        stand_in=${stand_ins[$package]:-}
        if [[ -n $stand_in ]] && ! is_offered "$package" && has_package_lists; then
            package=$stand_in
        fi
        is_installed "$package" "$1" || echo "$package"
    done
}

# install_missing PACKAGE...
install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu, so nothing is installed. The build needs the likes of: $*" >&2
        return
    fi
    local present package missing=() offered=() as_root=()
    present=$(dpkg-query -W -f '${db:Status-Status} ${Package}, ${Provides}\n' |
        sed -n 's/^installed //p' | tr ',' '\n' | awk '{print $1}')
    mapfile -t missing < <(missing_of "$present" "$@")
    ((${#missing[@]} > 0)) || return 0

    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "error: packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing${as_root[*]:+ with sudo}: ${missing[*]}" >&2
    # One unreachable source makes the update fail, though the packages may come from another.
    "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
    # apt-get installs nothing at all where it does not know one name.
    mapfile -t missing < <(missing_of "$present" "$@")
    for package in "${missing[@]}"; do
        if is_offered "$package" || ! has_package_lists; then
            offered+=("$package")
        else
            echo "warning: this release has no package $package, so what needs it may fail" >&2
        fi
    done
    ((${#offered[@]} > 0)) || return 0
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${offered[@]}" >&2 </dev/null
}
