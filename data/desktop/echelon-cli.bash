# shellcheck shell=bash
# Commands, options and their values come from the program's own help, so they cannot fall behind it.

_echelon_cli_help() {
  LC_ALL=C.UTF-8 LANGUAGE='' "$@" --help 2>/dev/null
}

# The plain words among the alternatives on standard input, which bars separate.
_echelon_cli_words() {
  tr '|' '\n' | grep -E '^[a-z][a-z0-9-]*$'
}

# The help gives an option's values as --unit=km|min, or for a NAME as "a, b or c".
_echelon_cli_values() {
  sed -En "s/^  (-., )?$1=//p" | sed -En '
    /^[^ ]*\|/ { s/ .*//p; d; }
    s/ \([^)]*\)//g; s/;.*//; s/^NAME +(.*: )?//
    /^[a-z-]+(, [a-z-]+)* or [a-z-]+$/ s/, | or /|/gp' | _echelon_cli_words
}

_echelon_cli() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=''
  local command=("$1" "${COMP_WORDS[1]}")
  # Bash makes a word of the sign in --unit=km.
  [[ $word == = ]] && word=''
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  if ((COMP_CWORD == 1)); then
    choices="--help --version $(_echelon_cli_help "$1" | sed -n 's/^  \([a-z]*\) .*/\1/p')"
  elif [[ $word == -* ]]; then
    choices=$(_echelon_cli_help "${command[@]}" | sed -En 's/^  (-., )?(--[a-z0-9-]{2,}).*/\2/p')
  elif [[ $previous =~ ^--[a-z0-9-]+$ ]]; then
    choices=$(_echelon_cli_help "${command[@]}" | _echelon_cli_values "$previous")
  elif ((COMP_CWORD == 2)); then
    choices=$(_echelon_cli_help "${command[@]}" | sed -En '2s/.*\] ([^ ]*).*/\1/p' | _echelon_cli_words)
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _echelon_cli echelon-cli
