# Bash splits words at = and :, so the line is split again here, and what is before the last of those is cut from the
# candidates. With no candidate, bash offers files.
_scree() {
    local line=${COMP_LINE:0:COMP_POINT} words
    read -ra words <<<"$line"
    [[ $line == *' ' ]] && words+=('')
    local typed=${words[-1]}
    local done=${typed%"${typed##*[=:]}"}
    mapfile -t COMPREPLY < <("${words[0]/#\~/$HOME}" complete -- "${words[@]:1}" 2>/dev/null)
    [[ $COMP_WORDBREAKS != *=* ]] || COMPREPLY=("${COMPREPLY[@]#"$done"}")
    [[ ${#COMPREPLY[@]} != 1 || $COMPREPLY != *[=/] ]] || compopt -o nospace 2>/dev/null
}
complete -o default -F _scree scree
