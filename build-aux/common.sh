# shellcheck shell=bash
# What the scripts of this folder share. They source it.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

# Runs a command, and shows its output only if it fails.
quietly() {
    local output status=0
    output=$("$@" 2>&1) || status=$?
    ((status == 0)) || echo "$output" >&2
    return "$status"
}

# configure DIRECTORY OPTION...: sets up a build directory, unless it has those options already.
configure() {
    local directory=$1 stamp=$1/configured-with
    shift
    if [[ ! -f $stamp || $(<"$stamp") != "$root $*" ]]; then
        rm -rf "$directory"
        quietly meson setup "$directory" "$root" "$@" || return
        echo "$root $*" >"$stamp"
    fi
}

# Prints the project's files, committed or not, each ended by a zero byte.
list_sources() {
    local file
    if [[ -e $root/.git ]]; then
        git -C "$root" ls-files -z --cached --others --exclude-standard
    else
        find "$root" \( -name '_build*' -o -name __pycache__ \) -prune -o -type f -printf '%P\0'
    fi | while IFS= read -r -d '' file; do
        [[ ! -e $root/$file ]] || printf '%s\0' "$file"
    done
}

# Sets $scratch to a new folder, which is removed when the script ends.
make_scratch() {
    scratch=$(mktemp -d -t mullion.XXXXXX)
    trap 'rm -rf "$scratch"' EXIT
}
