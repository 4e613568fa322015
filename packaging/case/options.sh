# case.txt on the boot partition: what the case must know before the receiver starts. It is never run, only read.

shopt -s extglob

readonly OPTIONS=$BOOT/safet/case.txt
readonly COUNTRIES=/usr/share/zoneinfo/iso3166.tab

declare -A option=([country]='' [rotate]=0 [sound]=auto [volume]=100 [wifi_name]='' [wifi_password]='')
# A line each, for the screen.
problems=()

# plain_text FILE: as UTF-8 with Unix line ends, however Notepad saved it.
plain_text() { LC_ALL=C.UTF-8 dos2unix --force --quiet <"$1" | LC_ALL=C sed 's/\xc2\xa0/ /g; s/\r$//; s/\r/\n/g'; }

is_country() { [[ $1 =~ ^[A-Z]{2}$ ]] && { [[ ! -f $COUNTRIES ]] || grep -q "^$1" $COUNTRIES; }; }

is_utf8() { iconv -f UTF-8 -t UTF-8 <<<"$1" >/dev/null 2>&1; }

# take_option NAME VALUE: or leaves in `mistake` why it cannot.
take_option() {
  local value=$2 quoted=$'^("|\'|\xe2\x80[\x98\x9c])(.*)("|\'|\xe2\x80[\x99\x9d])$'
  # A network's name or password may hold a #, so only the others can have a remark after them.
  [[ $1 == wifi_* || ! $value =~ [[:space:]]*#.* ]] || value=${value%"${BASH_REMATCH[0]}"}
  [[ ! $value =~ $quoted ]] || value=${BASH_REMATCH[2]}
  [[ -n $value ]] || return 0
  case $1 in
  country)
    value=${value^^}
    [[ $value != UK ]] || value=GB
    is_country "$value" || mistake="country is a code of two letters, such as US or GB."
    ;;
  rotate) [[ $value =~ ^(0|90|180|270)$ ]] || mistake="rotate is 0, 90, 180 or 270." ;;
  sound)
    value=${value,,}
    [[ $value =~ ^(auto|usb|hdmi|jack)$ ]] || mistake="sound is auto, usb, hdmi or jack."
    ;;
  volume)
    value=${value%%*( )%}
    [[ $value =~ ^([1-9][0-9]|100)$ ]] || mistake="volume is a whole number from 10 to 100."
    ;;
  wifi_name) ((${#value} <= 32)) || mistake="wifi_name is longer than the 32 bytes that Wi-Fi allows." ;;
  wifi_password) ((${#value} >= 8 && ${#value} <= 63)) || mistake="wifi_password has 8 to 63 characters." ;;
  esac
  is_utf8 "$value" || mistake="$1 has a letter that cannot be read. Save the file as UTF-8."
  [[ -n $mistake ]] || option[$1]=$value
}

# Fills `option`. One with a mistake keeps its default.
read_options() {
  local LC_ALL=C line name mistake number=0 pair='^[[:space:]]*([A-Za-z][A-Za-z _-]*)[[:space:]]*[=:][[:space:]]*(.*[^[:space:]]|)[[:space:]]*$'
  [[ ! -f $OPTIONS.txt ]] || problems+=("case.txt.txt is not read. Rename it to case.txt.")
  [[ -f $OPTIONS ]] || return 0
  if (($(stat -c %s "$OPTIONS") > 16384)) || grep -qE '^(\{\\rtf|PK[[:cntrl:]])' "$OPTIONS"; then
    problems+=("case.txt is not plain text. Save it again from Notepad.")
    return
  fi
  while IFS= read -r line || [[ -n $line ]]; do
    number=$((number + 1)) mistake=''
    [[ ! $line =~ ^[[:space:]]*(#|$) ]] || continue
    if [[ $line =~ $pair ]]; then
      name=${BASH_REMATCH[1]%%*( )} && name=${name//[ -]/_} && name=${name,,}
      if [[ -v option[$name] ]]; then
        take_option "$name" "${BASH_REMATCH[2]}"
      else
        mistake="there is no option $name. The receiver's settings go in safet.toml."
      fi
    else
      mistake="write it as NAME = VALUE."
    fi
    [[ -z $mistake ]] || ((${#problems[@]} >= 5)) || problems+=("case.txt line $number: $mistake")
  done < <(plain_text "$OPTIONS")
}

# write_country CODE: keeps the rest of the file, and gives it the line ends that Notepad likes.
write_country() {
  local source=$OPTIONS text
  [[ -f $source ]] || source=$TEMPLATES/case.txt
  text=$(plain_text "$source" | LC_ALL=C sed -E "s/^\s*country\s*[=:].*/country = $1/I")
  [[ $text == *"country = $1"* ]] || text+=$'\n'"country = $1"
  replace "$OPTIONS" "${text//$'\n'/$'\r\n'}"$'\r'
}
