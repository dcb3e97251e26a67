# shellcheck shell=bash
# Bash completion for dotenvctl. Verbs, options and choices come from its help, so they cannot drift.

_dotenvctl() {
  local tool=$1 current=$2 previous=$3 words
  if ((COMP_CWORD == 1)) || [[ ${COMP_WORDS[1]} == help ]]; then
    words=$("$tool" --help | sed -n '/^Verbs:/,/^$/s/^  \([a-z-]*\) .*/\1/p')
  else
    local help
    help=$("$tool" "${COMP_WORDS[1]}" --help 2>/dev/null | sed '/^Examples:/,$d')
    case $previous in
      --dialect | --dialects | --to)
        words=$("$tool" --help | sed -n '/^Dialects:/,/^$/s/^  //p')
        ;;
      --format | --type | --emit | --platform)
        words=$(sed -n "s/^ *$previous \([a-z|]*\).*/\1/p" <<<"$help" | tr '|' ' ')
        ;;
      *)
        # With no words, bash completes file names.
        if [[ $current == -* ]]; then words=$(grep -o -e '--[a-z-]*[a-z]' <<<"$help" | sort -u); fi
        ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "${words:-}" -- "$current")
}

complete -o default -F _dotenvctl dotenvctl
