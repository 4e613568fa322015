# Who has the display and the speaker: the console, until the kiosk's page is ready, and again once the kiosk has ended.
# shellcheck disable=SC2034 # Each script reads some of them.

readonly CONSOLE_TERMINAL=1 KIOSK_TERMINAL=7
# systemd removes that folder when the kiosk ends, however it does.
: "${PAGE_IS_UP:=/run/safet-kiosk/page-is-up}"
# Whoever plays holds a lock on this, since HDMI takes one player at a time.
: "${SPEAKER:=/run/safet/speaker}"

# show_terminal NUMBER: any terminal takes this code (console_codes(4)), so it needs no privilege.
show_terminal() { printf '\e[12;%d]' "$1"; }

is_shown() {
  local shown
  read -r shown 2>/dev/null <"${SYSFS:-/sys}/class/tty/tty0/active" && [[ $shown == "tty$1" ]]
}

# notice TEXT: alone on a screen that cannot be taken for a calm one.
notice() { printf '\e[0;1;33;45m\e[2J\e[2;2H%s\e[?25l' "$1"; }
