# Prints what fish offers for the command line $argv[2], with the scripts in the folder $argv[1].
set fish_complete_path $argv[1]
complete --do-complete $argv[2]
