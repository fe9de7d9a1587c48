# Completion of beamplan's command line for bash. The options and commands come from the program.

# The bundled scenarios are installed under the same prefix as this file.
_beamplan_scenarios=${BASH_SOURCE[0]%/*}/../../beamplan/scenarios

_beamplan_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "$word")
}

_beamplan() {
    local program=$1 word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    COMPREPLY=()
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    case $previous,$word in
    -c,*)
        _beamplan_offer -W "$("$program" -c help 2> /dev/null |
            sed -n 's/^  \([a-z]*\).*/\1/p' | sort -u)"
        ;;
    -f,* | --db,*) _beamplan_offer -f ;;
    --threads,*) _beamplan_offer -W "$(seq "$(nproc)")" ;;
    *,-*)
        _beamplan_offer -W "$("$program" --help 2> /dev/null | sed -n 's/^  \(-[-a-z]*\).*/\1/p')"
        ;;
    *)
        _beamplan_offer -f -X '!*.scn' -o plusdirs
        _beamplan_offer -W "$(compgen -G "$_beamplan_scenarios/*.scn" | sed 's,.*/,,; s,\.scn$,,')"
        ;;
    esac
}

complete -o filenames -F _beamplan beamplan
