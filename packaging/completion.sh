# shellcheck shell=bash
# Completion for bash. Commands, options and their choices come from the program's own help.

_walras() {
    local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]} offered
    if ((COMP_CWORD == 1)); then
        offered=$("$program" --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p')
    elif [[ $word == -* ]]; then
        offered=$("$program" "$command" --help 2>/dev/null | sed -n 's/^  \(--[a-z-]*\).*/\1/p')
    elif [[ $before =~ ^--[a-z-]+$ ]]; then
        offered=$("$program" "$command" --help 2>/dev/null |
            sed -n "s/^  $before \([a-z0-9-]*|[a-z0-9|-]*\).*/\1/p" | tr '|' ' ')
    fi
    mapfile -t COMPREPLY < <(compgen -W "${offered:-}" -- "$word")
}

complete -o default -F _walras walras
