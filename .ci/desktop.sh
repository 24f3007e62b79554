# shellcheck shell=bash
# For scripts that drive the real window: a screen of their own, and ways to wait and click.

wait_for() {
    local what=$1
    shift
    for _ in $(seq 600); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.2
    done
    echo "${0##*/}: gave up waiting for $what" >&2
    exit 1
}

titled() { xdotool search --name "^$1"; }

# Waits for a window whose title begins like this, and makes it the one that is clicked and typed in.
turn_to() {
    wait_for "a window called $1" titled "$1"
    sleep 2
    window=$(titled "$1" | tail -n 1)
    xdotool windowfocus "$window"
}

click() {
    sleep 1.5
    xdotool mousemove --window "$window" "$1" "$2" sleep 0.5 click 1
}

# The arguments are Xvfb's. Without -noreset the server restarts whenever xdotool, its only client, leaves, and drops
# the app as it connects.
new_screen() {
    rm -f display
    Xvfb -noreset -displayfd 3 -nolisten tcp "$@" 3>display 2>/dev/null &
    wait_for "Xvfb" test -s display
    DISPLAY=:$(cat display)
    export DISPLAY
    unset WAYLAND_DISPLAY
}
