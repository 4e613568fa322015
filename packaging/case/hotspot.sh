# The unit's own hotspot and machine identity. They are kept with the board's serial number, so that a copy of the card
# makes new ones in another board. The boot partition holds them, since every kind of case can write there.

readonly UNIT=$BOOT/safet/unit.txt
readonly ADDRESS=10.42.0.1

random_text() { LC_ALL=C tr -dc "$1" < <(head -c 4096 /dev/urandom) | cut -c "1-$2"; }

new_hotspot() {
  # No i, l, o, 0 or 1, which are misread from a wet screen. Twelve of these hold 59 bits.
  ssid=SAFE-T-$(random_text A-HJKMNP-Z2-9 4) password=$(random_text a-hjkmnp-z2-9 12)
}

# Sets board, machine, ssid and password.
settle_unit() {
  local kept='' form='hotspot = (SAFE-T-[A-Z2-9]{4}).password = ([a-z2-9]{12}).board = ([0-9A-Za-z]+).machine = ([0-9a-f]{32})'
  board=$(tr -dc 0-9A-Za-z 2>/dev/null </sys/firmware/devicetree/base/serial-number) || board=''
  board=${board:-unknown}
  [[ ! -f $UNIT ]] || kept=$(plain_text "$UNIT")
  if [[ $kept =~ $form ]]; then
    ssid=${BASH_REMATCH[1]} password=${BASH_REMATCH[2]} machine=${BASH_REMATCH[4]}
    [[ ${BASH_REMATCH[3]} != "$board" ]] || return 0
    ssid='' machine=''
  else
    # An identity that is mounted was made up for this boot alone.
    ssid='' machine=''
    mountpoint -q /etc/machine-id || machine=$(grep -sxE '[0-9a-f]{32}' /etc/machine-id) || true
  fi
  [[ -n $ssid ]] || new_hotspot
  [[ -n $machine || $board != unknown ]] || machine=$(random_text 0-9a-f 32)
  [[ -n $machine ]] || machine=$(sha256sum <<<"SAFE-T $board" | cut -c 1-32)
}

keep_unit() {
  enter "$UNIT" && replace "$UNIT" "$1" && sync -f "$UNIT"
}

put_unit() {
  local text
  text=$(filled unit.txt SSID "$ssid" PASSWORD "$password" BOARD "$board" MACHINE "$machine")
  [[ -f $UNIT && $(plain_text "$UNIT") == "$text" ]] || step "write $UNIT" keep_unit "$text"
}

# put_hotspot COUNTRY
put_hotspot() {
  local names=(SSID "$ssid" PASSWORD "$password" ADDRESS "$ADDRESS") connection
  connection=$(filled hotspot.nmconnection "${names[@]}")
  # With a network to join, the hotspot must leave the USB adapter free, whichever of the two is found first.
  [[ -z ${option[wifi_name]} ]] || connection+=$'\n\n[match]\npath=!*-usb-*'
  put /etc/NetworkManager/system-connections/safet-hotspot.nmconnection "$connection" 600
  put /etc/NetworkManager/dnsmasq-shared.d/safet.conf "$(filled dnsmasq.conf)"
  put /etc/safet/hotspot.json "$(filled hotspot.json "${names[@]}")" 640 safet
  put /etc/safet/wifi-country "COUNTRY=$1"
  put /etc/modprobe.d/safet-wifi.conf "options cfg80211 ieee80211_regdom=$1"
}
