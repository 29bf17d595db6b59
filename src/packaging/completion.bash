# Bash completion for rtmx. Commands, options and most values come from rtmx's own help.
_rtmx() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} help choices=
    if ((COMP_CWORD == 1)); then
        choices="$(rtmx --help | sed -n '/^Usage/,/^GAME/s/^  \([a-z]*\) .*/\1/p') --help --version"
    else
        help=$(rtmx "${COMP_WORDS[1]}" --help 2>/dev/null)
        case $before in
        --game) choices='cyclical symmetrical circular tycoon functional functional-published public-goods' ;;
        --base) choices='pd chicken stag-hunt' ;;
        --input) choices='nfg csv json npy gamut schelling edges' ;;
        --separator) choices='comma semicolon tab space' ;;
        --welfare) choices='utilitarian maximin' ;;
        --format) choices=$(sed -n 's/^  --format FORMAT *//p' <<<"$help") ;;
        --*) choices=$(awk -v flag="$before" '$1 == flag && $2 ~ /^[a-z]+\|/ { gsub(/\|/, " ", $2); print $2 }' <<<"$help") ;;
        esac
        if [[ -z $choices && $word == -* ]]; then
            choices="$(sed -n 's/^  \(-[-a-z]*\).*/\1/p' <<<"$help") --help"
        fi
    fi
    # shellcheck disable=SC2207 # no choice holds a space
    COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _rtmx rtmx
