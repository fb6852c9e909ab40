/* Says which font package to install when a project's names cannot be drawn. */
#pragma once

#include "app/session/session.h"

/* For as long as the session lasts. */
void ech_watch_fonts(EchSession *session);
