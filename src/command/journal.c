#include "beamplan/command/journal.h"

#include "beamplan/command/session.h"

bool journal_open(Session *session, const JournalOptions *options, Result *notice)
{
    (void)session;
    return !options->resume || FAIL(&notice->error, "there is nothing to resume");
}

void journal_close(Session *session)
{
    (void)session;
}

bool journal_record(Session *session, const Scenario *next, const char *typed, const char *name,
                    const char *path, Result *result)
{
    (void)session, (void)next, (void)typed, (void)name, (void)path, (void)result;
    return true;
}

int64_t journal_revision(const Session *session)
{
    return session->changes;
}
