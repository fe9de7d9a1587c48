#include "beamplan/shell/session.h"

#include "beamplan/base/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void session_init(Session *session, const CommandGroup *commands)
{
    *session = (Session){.commands = commands};
    scenario_init(&session->scenario);
    scenario_init(&session->saved);
    session->bookmark.totals = totals_of(&session->scenario, NULL);
    view_init(&session->view);
    session->origin = origin_of("untitled", false);
}

void session_free(Session *session)
{
    bookmark_close(&session->bookmark);
    scenario_free(&session->scenario);
    scenario_free(&session->saved);
    scenario_free(&session->previous);
    model_free(&session->model);
    table_free(&session->last_table);
    plot_free(&session->last_plot);
    free(session->recoloured);
    session->recoloured = NULL;
}

Model *session_model(Session *session, Error *error)
{
    return model_sync(&session->model, &session->scenario, &session->job, error) ? &session->model
                                                                                 : NULL;
}

const Figures *session_figures(Session *session, Error *error)
{
    if (!session->figures_known) {
        const Model *model = session_model(session, error);
        if (!model) {
            return NULL;
        }
        session->figures = figures_of_plan(model);
        session->figures_known = true;
    }
    return &session->figures;
}

const Doubts *session_doubts(Session *session, Error *error)
{
    if (!session->doubts_known) {
        const bool planned = scenario_is_planned(&session->scenario);
        const DoubtSubject subject = {.scenario = &session->scenario,
                                      .model = planned ? session_model(session, error) : NULL};
        session->doubts_known = (subject.model || !planned) &&
                                doubts_find(&session->doubts, &subject, &session->job, error);
    }
    return session->doubts_known ? &session->doubts : NULL;
}

bool session_modified(const Session *session)
{
    return !scenario_equal(&session->scenario, &session->saved);
}

bool session_may_leave(Session *session, const char *verb, Error *error)
{
    if (!session->confirm || session->changes == 0 || bookmark_on_disk(&session->bookmark) ||
        !session_modified(session)) {
        return true;
    }
    char question[ERROR_SIZE];
    snprintf(question, sizeof question,
             "The changes are not saved, and no history is kept on disk. %s anyway?", verb);
    return session->confirm(session->listener_context, question) ||
           FAIL(error, "cancelled; 'save FILE' keeps the changes");
}

bool origin_is_stale(const Origin *origin)
{
    const int64_t modified_ns = file_identity(origin->path).modified_ns;
    return modified_ns != 0 && modified_ns != origin->modified_ns;
}

Origin origin_of(const char *path, bool on_disk)
{
    Origin origin = {0};
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    const char *dot = strrchr(base, '.');
    const size_t length = dot && dot > base ? (size_t)(dot - base) : strlen(base);
    snprintf(origin.name, sizeof origin.name, "%.*s", (int)length, base);
    utf8_mend(origin.name);
    if (on_disk && !realpath(path, origin.path)) {
        origin.path[0] = '\0';
    }
    origin.modified_ns = file_identity(origin.path).modified_ns;
    return origin;
}
