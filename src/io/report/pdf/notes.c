/* The rows that the figures leave out, and what the readers doubted. */
#include "wording/notes.h"
#include "io/report/pdf/sections.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define MAX_LISTED 60

static void add_rest(EchPdf *pdf, guint count) {
  if (count <= MAX_LISTED)
    return;
  g_autofree char *text =
      g_strdup_printf(_("These are the first %d of %u. A workbook or CSV export lists them all."),
                      MAX_LISTED, count);
  ech_pages_note(&pdf->pages, text);
}

static void add_skipped(EchPdf *pdf, const GPtrArray *notes, guint count) {
  gboolean has_weights = FALSE;
  for (guint i = 0; i < count; i++)
    has_weights |= !isnan(((const EchDataNote *)notes->pdata[i])->weight);
  ech_pages_heading(&pdf->pages, _("Rows that were skipped"), 80);
  EchPageTable table = {
      &pdf->pages,
      {{_("Name"), 3},
       {_("Where"), 3},
       {_("Why"), 4.5},
       {ech_weight_title(pdf->problem, ECH_WEIGHT_PLAIN), has_weights ? 1.4 : 0, ECH_ALIGN_RIGHT}},
      MIN(count, MAX_LISTED)};
  for (guint i = 0; i < table.length; i++) {
    const EchDataNote *note = notes->pdata[i];
    ech_page_table_add(&table, (EchPageRow){{g_strdup(note->label), ech_describe_note_origin(note),
                                             g_strdup(note->text),
                                             ech_format_people(pdf->problem, note->weight)}});
  }
  ech_page_table_end(&table);
  add_rest(pdf, count);
}

void ech_pdf_add_notes(EchPdf *pdf) {
  g_autoptr(GPtrArray) notes = ech_list_notes(pdf->problem);
  guint n_skipped = 0;
  while (n_skipped < notes->len &&
         ((const EchDataNote *)notes->pdata[n_skipped])->kind == ECH_NOTE_SKIPPED)
    n_skipped++;
  if (n_skipped > 0)
    add_skipped(pdf, notes, n_skipped);
  if (notes->len > n_skipped)
    ech_pages_heading(&pdf->pages, _("How the data was read"), 40);
  /* Each file is named once, above its notes. */
  const char *file = "";
  for (guint i = n_skipped; i < MIN(notes->len, n_skipped + MAX_LISTED); i++) {
    EchDataNote note = *(const EchDataNote *)notes->pdata[i];
    if (*note.file && !g_str_equal(note.file, file)) {
      ech_pages_keep(&pdf->pages, 60);
      ech_pages_note(&pdf->pages, note.file);
    }
    file = note.file;
    note.file = "";
    g_autofree char *text = ech_describe_note(&note);
    ech_pages_paragraph(&pdf->pages, text);
  }
  add_rest(pdf, notes->len - n_skipped);
}
