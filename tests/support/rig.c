#include "support/rig.h"

#include "beamplan/commands/groups.h"
#include "beamplan/shell/render.h"
#include "beamplan/shell/script.h"
#include "beamplan/shell/startup.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void keep_result(void *context, const Result *result)
{
    Rig *rig = context;
    text_clear(&rig->text);
    render_json(result, &rig->text);
    json_decref(rig->json);
    rig->json = json_loads(text_string(&rig->text), 0, NULL);
    text_clear(&rig->text);
    render_text(result, &rig->text);
    text_add(&rig->text, text_string(&result->warnings));
    text_add(&rig->text, result->ok ? "" : result->error.text);
}

static void require(const Rig *rig, bool ok, const char *what)
{
    if (!ok) {
        fail_msg("%s: %s", what, text_string(&rig->text));
    }
}

Rig *rig_open(const char *scenario)
{
    Rig *rig = NEW_ARRAY(Rig, 1);
    if (!rig) {
        abort();
    }
    session_init(&rig->session, command_groups);
    rig->session.job.threads = 2;
    rig->session.listener = keep_result;
    rig->session.listener_context = rig;
    require(rig, startup_run(&rig->session, &(Startup){.scenario = scenario}), "open");
    return rig;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

void rig_close(Rig *rig)
{
    session_free(&rig->session);
    if (rig->folder[0]) {
        nftw(rig->folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    }
    json_decref(rig->json);
    text_free(&rig->text);
    free(rig);
}

typedef enum { MUST_PASS, MUST_FAIL, MAY_FAIL } Expectation;

static __attribute__((format(printf, 3, 0))) bool run(Rig *rig, Expectation expectation,
                                                      const char *format, va_list arguments)
{
    Text commands = {0};
    text_vformat(&commands, format, arguments);
    const bool ok = script_run(&rig->session, text_string(&commands), NULL, 1);
    require(rig, expectation == MAY_FAIL || ok == (expectation == MUST_PASS),
            text_string(&commands));
    text_free(&commands);
    return ok;
}

const json_t *rig_run(Rig *rig, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    run(rig, MUST_PASS, format, arguments);
    va_end(arguments);
    return rig->json;
}

const char *rig_fail(Rig *rig, const char *format, ...)
{
    Scenario before = {0};
    Error error;
    assert_ok(scenario_copy(&before, &rig->session.scenario, &error), &error);
    va_list arguments;
    va_start(arguments, format);
    run(rig, MUST_FAIL, format, arguments);
    va_end(arguments);
    require(rig, scenario_equal(&before, &rig->session.scenario), "a failure changed the scenario");
    scenario_free(&before);
    return text_of(rig->json, "error");
}

bool rig_try(Rig *rig, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const bool ok = run(rig, MAY_FAIL, format, arguments);
    va_end(arguments);
    return ok;
}

const char *rig_path(Rig *rig, const char *name)
{
    if (!rig->folder[0]) {
        snprintf(rig->folder, sizeof rig->folder, "/tmp/beamplan-test-XXXXXX");
        assert_non_null(mkdtemp(rig->folder));
    }
    snprintf(rig->path, sizeof rig->path, "%s/%s", rig->folder, name);
    return rig->path;
}

const char *rig_write(Rig *rig, const char *name, const char *content)
{
    FILE *file = fopen(rig_path(rig, name), "wb");
    assert_non_null(file);
    fputs(content, file);
    assert_int_equal(fclose(file), 0);
    return rig->path;
}

double number_of(const json_t *object, const char *key)
{
    if (!json_is_number(json_object_get(object, key))) {
        fail_msg("there is no number '%s'", key);
    }
    return json_number_value(json_object_get(object, key));
}

int integer_of(const json_t *object, const char *key)
{
    if (!json_is_integer(json_object_get(object, key))) {
        fail_msg("there is no integer '%s'", key);
    }
    return (int)json_integer_value(json_object_get(object, key));
}

const char *text_of(const json_t *object, const char *key)
{
    if (!json_is_string(json_object_get(object, key))) {
        fail_msg("there is no text '%s'", key);
    }
    return json_string_value(json_object_get(object, key));
}

const json_t *row_of(const json_t *object, int row)
{
    assert_in_range(row + 1, 1, rows_in(object));
    return json_array_get(json_object_get(object, "rows"), (size_t)row);
}

int rows_in(const json_t *object)
{
    assert_non_null(json_object_get(object, "rows"));
    return (int)json_array_size(json_object_get(object, "rows"));
}
