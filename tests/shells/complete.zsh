# Prints what zsh makes of the command line $2, with the scripts in the folder $1.
# Completion works only in an interactive shell, so this types into one on a pty.
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "fpath=(${(q)1} \$fpath); autoload -U compinit; compinit -u -D; echo re''ady"
zpty -r shell seen '*ready*'
zpty -w -n shell "$2"$'\t\C-aecho com""pleted \C-e fin""ished\n'
zpty -r shell seen '*completed*finished*'
zpty -d shell
echo "${seen##*completed}"
