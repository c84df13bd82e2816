# Bash completion for alldiff. Options and their values come from the command's own help.

_alldiff() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} help words
  if ((COMP_CWORD == 1)); then
    words="solve filter explain draw compare read open --help --version"
  else
    help=$("${COMP_WORDS[0]}" "${COMP_WORDS[1]}" --help 2>/dev/null)
    if [[ $current == -* ]]; then
      words=$(sed -nE 's/^  (-.,)?(--[a-z-]+).*/\2/p' <<<"$help")
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
      words=$(sed -nE "s/^  $previous ([a-z-]+(\|[a-z-]+)+).*/\1/p" <<<"$help" | tr '|' ' ')
    fi
  fi
  # With no match, bash falls back on file names.
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _alldiff alldiff
