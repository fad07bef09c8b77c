#!/bin/sh
# Puts the heatgui in this folder into your desktop's menu of applications. Run it again if you move the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
menu=${XDG_DATA_HOME:-$HOME/.local/share}/applications
quoted=$(printf '%s' "$here" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
mkdir -p "$menu"
{
  grep -v -e '^Exec=' -e '^Icon=' "$here/heatgui.desktop"
  printf 'Exec="%s/heatgui" %%f\nIcon=%s/heatgui.svg\n' "$quoted" "$here"
} >"$menu/heatgui.desktop"
echo "Added. To take it out again, delete $menu/heatgui.desktop"
