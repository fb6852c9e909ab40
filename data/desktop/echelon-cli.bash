# shellcheck shell=bash
# Commands and options come from the program's own help, so they cannot fall behind it.
_echelon_cli() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=
  if ((COMP_CWORD == 1)); then
    choices="--help --version $("$1" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')"
  elif [[ $word == -* ]]; then
    choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -En 's/^  (-., )?(--[a-z0-9-]{2,}).*/\2/p')
  else
    case $previous in
    solve) choices="coverage supply workforce" ;;
    answer) choices="curve fewest sites left-out staff compare" ;;
    --algorithm) choices="hybrid classic exact enumerate" ;;
    --unit) choices="km min" ;;
    --direction) choices="from-site to-site" ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _echelon_cli echelon-cli
