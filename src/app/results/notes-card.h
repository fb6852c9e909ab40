/* The rows that were skipped and the readers' doubts, beside the figures that leave them out. */
#pragma once

#include "app/session/session.h"

GtkWidget *ech_notes_card_new(EchSession *session);
