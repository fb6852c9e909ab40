/* AccessMod's table of speeds: class, label, speed, mode. */
#pragma once

#include "model/land.h"

#include <echelon/base.h>

/* Replaces the land's classes. After an error they are incomplete. */
gboolean ech_land_read_speeds(EchLand *land, const char *path, GError **error);
/* Whether the file's header is that of such a table. */
gboolean ech_is_land_speeds_file(const char *path);
