/* What other sections of the report take from the roster's. */
#pragma once

#include "io/report/pdf/sections.h"

/* The facts of a workforce among the assumptions. */
void ech_pdf_add_roster_rules(EchPdf *pdf);
/* The table of staffing rates, by grade and shift. */
void ech_pdf_add_rates(EchPdf *pdf, const EchWorkforce *rates);
