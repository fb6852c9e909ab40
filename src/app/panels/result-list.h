/* The open sites or hired staff of a summary, linked to the selection. */
#pragma once

#include "app/panels/summary.h"
#include "app/session/session.h"

#include <adwaita.h>

#define ECH_TYPE_RESULT_LIST (ech_result_list_get_type())
G_DECLARE_FINAL_TYPE(EchResultList, ech_result_list, ECH, RESULT_LIST, AdwBin)

EchResultList *ech_result_list_new(EchSession *session);
void ech_result_list_show(EchResultList *self, const EchSummary *summary);
