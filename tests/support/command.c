#include "support/command.h"

#include "support/support.h"

#include <sys/wait.h>

static Ran *run(const char *command) {
  g_autofree char *folder = test_scratch_path(NULL);
  g_autofree char *path = g_strconcat(g_getenv("ECHELON_BUILD"), ":", g_getenv("PATH"), NULL);
  g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "PATH", path, TRUE);
  environment = g_environ_setenv(environment, "HOME", folder, TRUE);
  const char *words[] = {"timeout", "-k5", "120", "bash", "-eo", "pipefail", "-c", command, NULL};
  g_autoptr(GError) error = NULL;
  Ran *ran = g_new0(Ran, 1);
  g_spawn_sync(folder, (char **)words, environment, G_SPAWN_SEARCH_PATH, NULL, NULL, &ran->out,
               &ran->err, &ran->status, &error);
  g_assert_no_error(error);
  ran->status = WIFEXITED(ran->status) ? WEXITSTATUS(ran->status) : -1;
  return ran;
}

Ran *test_run(const char *format, ...) {
  va_list values;
  va_start(values, format);
  g_autofree char *command = g_strdup_vprintf(format, values);
  va_end(values);
  return run(command);
}

Ran *test_run_ok(const char *format, ...) {
  va_list values;
  va_start(values, format);
  g_autofree char *command = g_strdup_vprintf(format, values);
  va_end(values);
  Ran *ran = run(command);
  if (ran->status != 0)
    g_error("“%s” ended with %d: %s", command, ran->status, ran->err);
  return ran;
}

void ran_free(Ran *ran) {
  g_clear_pointer(&ran->json, json_node_unref);
  g_free(ran->out);
  g_free(ran->err);
  g_free(ran);
}

JsonObject *ran_json(Ran *ran) {
  g_autoptr(GError) error = NULL;
  if (!ran->json)
    ran->json = json_from_string(ran->out, &error);
  g_assert_no_error(error);
  g_assert_true(ran->json && JSON_NODE_HOLDS_OBJECT(ran->json));
  return json_node_get_object(ran->json);
}

double ran_number(Ran *ran, const char *member) {
  return json_object_get_double_member(ran_json(ran), member);
}
