# Sourced by the scripts beside it. They work in a temporary folder, and add only to the checkout's build cache.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The tests of each folder of memetsp/ that holds a kernel, and of the algorithms, which drive them.
mapfile -t kernel_tests < <(cd "$root/memetsp" && find * -name '*.pyx' | sed 's|/.*||; s|^|tests/|' | sort -u)
kernel_tests+=(tests/algorithms)

unset PYTHONPATH
export MEMETSP_BUILD_CACHE=${MEMETSP_BUILD_CACHE:-$root/build/cache}
export MEMETSP_CACHE="$work/cache" MEMETSP_TSPLIB_URL= PIP_DISABLE_PIP_VERSION_CHECK=1
# Bytecode is made once, on first import: most modules of the dependencies never need any.
export PIP_COMPILE=0
unset PYTHONDONTWRITEBYTECODE
if [ -d "$root/../shared" ]; then ln -s "$root/../shared" "$work/shared"; fi

# Copy the files that git does not ignore to $work/NAME.
copy_checkout() {
    mkdir "$work/$1"
    (cd "$root" && git ls-files -z --cached --others --exclude-standard | tar --null -T - -cf -) |
        tar -xf - -C "$work/$1"
}

fail() {
    echo "$1" >&2
    exit 1
}

step() {
    printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
}
