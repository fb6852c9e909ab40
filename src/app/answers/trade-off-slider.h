/* "Reach more people ↔ Shorter trips". Its ends are the goals cover and travel, and between them it
 * sets the least cover of the goal travel. It hides itself where that makes no sense. */
#pragma once

#include "app/session/session.h"

GtkWidget *ech_trade_off_slider_new(EchSession *session);
