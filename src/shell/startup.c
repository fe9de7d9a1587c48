#include "beamplan/shell/startup.h"

#include "beamplan/shell/script.h"

static bool deliver(const Session *session, Result *result)
{
    const bool ok = result->ok;
    result->at_startup = true;
    if (session->listener && (!ok || result->message.length > 0 || result->warnings.length > 0)) {
        session->listener(session->listener_context, result);
    }
    result_free(result);
    return ok;
}

bool startup_run(Session *session, const Startup *startup)
{
    Result result = {.command = "open"};
    result.ok = journal_open(session, &startup->history, &result);
    if (!deliver(session, &result)) {
        return false;
    }
    if (startup->history.resume) {
        return true;
    }
    Text command = {0};
    text_add(&command, "open ");
    if (startup->scenario) {
        text_add_word(&command, startup->scenario);
    }
    script_run_one(session, text_string(&command), &result);
    text_free(&command);
    return deliver(session, &result);
}
