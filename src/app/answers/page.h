/* A page that answers one question in the background, and only while it is on screen. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>
#include <echelon/analysis.h>

#define ECH_TYPE_PAGE (ech_page_get_type())
G_DECLARE_FINAL_TYPE(EchPage, ech_page, ECH, PAGE, AdwBin)

/* One asking of a question. The worker thread has it until `show`. */
typedef struct {
  EchProject *project;
  const EchProblem *problem;
  const EchPlan *plan;
  gboolean miles;
  GCancellable *cancellable;
  gpointer result; /* zeroed, of the question's `result_size` */
} EchAnswer;

/* The first member of each question's view. */
typedef struct {
  EchPage *page;
  EchSession *session;
  const EchAnswer *answer; /* the one on show, or NULL */
} EchPageView;

typedef struct {
  const char *tab, *heading; /* untranslated */
  gsize view_size, result_size;
  gboolean needs_no_sites;                        /* so it can be asked of a roster too */
  gboolean (*applies)(const EchProblem *problem); /* may be NULL */
  void (*build)(gpointer view, GtkBox *content);
  /* Whether an answer still holds; NULL when it rests on the problem and the plan alone. */
  gboolean (*holds)(const EchAnswer *answer, const EchProject *project);
  /* Puts the view's choices into the result; may be NULL. */
  void (*prepare)(gpointer view, const EchAnswer *answer);
  void (*compute)(const EchAnswer *answer, GError **error);
  void (*show)(gpointer view);
  GDestroyNotify clear_result;
  GDestroyNotify clear_view; /* may be NULL */
} EchQuestion;

extern const EchQuestion ech_curve_question, ech_trade_off_question, ech_contributions_question,
    ech_left_out_question, ech_scenarios_question, ech_staff_question;

gboolean ech_question_applies(const EchQuestion *question, const EchProblem *problem);

GtkWidget *ech_page_new(const EchQuestion *question, EchSession *session);
/* Asks again, as after a change of choice. */
void ech_page_restart(EchPage *self);

/* Whether the project has the problem and the plan that were asked about. */
gboolean ech_answer_is_about(const EchAnswer *answer, const EchProject *project);

/* Calls handler(view, …) on each emission, for as long as the view's page lives. */
void ech_page_connect(gpointer view, gpointer source, const char *signal, GCallback handler);
