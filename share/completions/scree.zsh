#compdef scree

local -a found=(${(f)"$(${~words[1]} complete -- "${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
if (( $#found )); then
    compadd -S '' -- ${(M)found:#*[=/]}
    compadd -- ${found:#*[=/]}
else
    compset -P '*='
    _files
fi
