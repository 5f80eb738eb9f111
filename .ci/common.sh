# Sourced by the scripts beside it. They work in a temporary folder, so the checkout stays as it is.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

kernel_tests=(tests/core tests/algorithms tests/exact tests/formats)

unset PYTHONPATH
export MEMETSP_CACHE="$work/cache" MEMETSP_TSPLIB_URL= PIP_DISABLE_PIP_VERSION_CHECK=1
if [ -d "$root/../shared" ]; then ln -s "$root/../shared" "$work/shared"; fi

# Copy the files that git does not ignore to $work/NAME.
copy_checkout() {
    mkdir "$work/$1"
    (cd "$root" && git ls-files -z --cached --others --exclude-standard | tar --null -T - -cf -) |
        tar -xf - -C "$work/$1"
}

step() {
    printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
}
