# shellcheck shell=bash disable=SC2154
# The build puts three tables before this:
#   _tducb_commands                    the commands
#   _tducb_options[COMMAND]            a command's options
#   _tducb_values[COMMAND --OPTION]    an option's choices, <file>, <directory> or nothing
#   _tducb_values[COMMAND]             the same for the command's operands
_tducb() {
  local word=$2 previous=$3 command=${COMP_WORDS[1]} offered
  if [[ $previous == = ]]; then # Bash splits --format=json into three words.
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi

  if ((COMP_CWORD == 1)); then
    offered="$_tducb_commands --help --version"
  elif [[ ${_tducb_values[$command $previous]+takes a value} ]]; then
    offered=${_tducb_values[$command $previous]}
  elif [[ $word != -* && ${_tducb_values[$command]+takes operands} ]]; then
    offered=${_tducb_values[$command]}
  else
    offered=${_tducb_options[$command]-}
  fi

  COMPREPLY=()
  case $offered in
    '<file>') compopt -o default ;;
    '<directory>') compopt -o dirnames ;;
    *) mapfile -t COMPREPLY < <(compgen -W "$offered" -- "$word") ;;
  esac
}
complete -F _tducb tducb
