# The sound card for the alarm. A browser plays to no card, or to the wrong one, without a word.

: "${SYSFS:=/sys}"

# hdmi_has_sound ID: whether the screen on that port says that it has, by the "basic audio" bit of its EDID.
hdmi_has_sound() {
  local port=${1#vc4hdmi} edid bytes
  for edid in "$SYSFS"/class/drm/card*-HDMI-A-$((${port:-0} + 1))/edid; do
    read -ra bytes < <(od -An -tu1 -j128 -N4 "$edid" 2>/dev/null) && ((bytes[0] == 2 && bytes[3] & 64)) && return
  done
  return 1
}

# best_card WANTED: prints the kind and ALSA's name of a card that can play, or nothing.
best_card() {
  local card id kind
  local -A found=()
  for card in "$SYSFS"/class/sound/card*; do
    compgen -G "$card/pcmC*p" >/dev/null || continue
    id=$(<"$card/id") kind=other
    [[ $(readlink -f "$card") != */usb[0-9]* ]] || kind=usb
    [[ $id != Headphones ]] || kind=jack
    [[ $id != vc4hdmi* ]] || kind=hdmi
    [[ $kind != hdmi ]] || hdmi_has_sound "$id" || continue
    : "${found[$kind]:=$id}"
  done
  # What someone added for sound comes first, and the socket that every Pi 4 has comes last.
  for kind in usb other hdmi jack; do
    [[ -v found[$kind] && ($1 == auto || $1 == "$kind") ]] && echo "$kind ${found[$kind]}" && return
  done
}

# choose_card WANTED: sets chosen, kind and card, and makes that card ALSA's default for what starts from now on.
# shellcheck disable=SC2034 # The caller reads them.
choose_card() {
  chosen=$(best_card "$1")
  read -r kind card <<<"$chosen"
  # Whoever wrote an asound.conf has chosen a card already.
  if [[ -f /etc/asound.conf && $1 == auto ]]; then kind=other; else export ALSA_CARD=${card:-0}; fi
}

# set_volume ID PERCENT: of each control but those that would put an input on the speaker. USB cards make up their names.
set_volume() {
  local control
  while read -r control; do
    amixer -q -M -c "$1" sset "$control" playback "$2%" unmute
  done < <(amixer -c "$1" scontrols | grep -o "'.*" | grep -viE 'mic|line in|line.,|input|capture|sidetone|loopback|gain')
}

# ALSA makes HDMI's volume control when the card first plays.
plays() { timeout 10 aplay -q -f dat -s 4800 /dev/zero; }

# sound_warning WANTED KIND ID PERCENT: sets the card up, and prints what is wrong.
sound_warning() {
  if [[ -z $3 && $1 != auto ]]; then
    echo "No alarm sound: case.txt asks for $1, and there is none. Plug it in, or watch the screen."
  elif [[ -z $3 ]]; then
    echo "No alarm sound: the case has no sound card. Plug in a USB speaker, or watch the screen."
  elif ! plays; then
    echo "No alarm sound: the sound card $3 does not play. Plug in a USB speaker, or watch the screen."
  else
    set_volume "$3" "$4" >&2
    [[ $1 != auto || $2 != jack ]] ||
      echo "The alarm sounds only at the headphone socket. If a speaker is there, write sound = jack in case.txt."
  fi
}
