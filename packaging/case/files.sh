# Writing the system's files: each once, whole, and noted in the ledger that safet-setup --undo reads.

readonly STATE=/var/lib/safet-setup
readonly LEDGER=$STATE/added
readonly TEMPLATES=/usr/share/safet/setup
readonly BOOT=/boot/firmware

preview=false changed=false

# step DESCRIPTION COMMAND...
step() {
  # shellcheck disable=SC2034 # safet-setup reads it.
  changed=true
  if $preview; then
    echo "Would $1"
  else
    echo "${1^}"
    "${@:2}"
  fi
}

recall() { cat "$STATE/$1" 2>/dev/null || true; }

# enter PATH: notes it in the ledger, after any folder that has to be made for it.
enter() {
  local folder
  folder=$(dirname "$1")
  if [[ ! -d $folder ]]; then
    enter "$folder"
    mkdir -m 755 "$folder"
  fi
  grep -qsxF "$1" "$LEDGER" || echo "$1" >>"$LEDGER"
}

# replace PATH CONTENT: a power cut leaves the old file or the new one.
replace() {
  printf '%s\n' "$2" >"$1.new"
  sync "$1.new"
  mv "$1.new" "$1"
}

write_file() {
  enter "$1"
  (umask 077 && replace "$1" "$2")
  chgrp "$4" "$1"
  chmod "$3" "$1"
}

# put PATH CONTENT [MODE [GROUP]]
put() {
  [[ -f $1 && $(<"$1") == "$2" ]] || step "write $1" write_file "$1" "$2" "${3:-644}" "${4:-root}"
}

# filled TEMPLATE [NAME VALUE]...: the template, with each @NAME@ replaced.
filled() {
  local text
  text=$(<"$TEMPLATES/$1")
  while (($# > 2)); do
    text=${text//"@$2@"/"$3"}
    set -- "$1" "${@:4}"
  done
  echo "$text"
}
