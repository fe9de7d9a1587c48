#include "relay.h"

static bool listen(void *context, const char *stage, double fraction)
{
    (void)stage, (void)fraction;
    Relay *relay = context;
    return !atomic_load(&relay->stopped);
}

static bool ask(void *context, const char *stage, double fraction)
{
    Relay *relay = context;
    Error stop;
    if (!job_continue(relay->job, relay->stage, relay->fraction, &stop)) {
        atomic_store(&relay->stopped, true);
    }
    return listen(context, stage, fraction);
}

Job relay_job(Relay *relay, int worker)
{
    return (Job){.threads = 1,
                 .plain = relay->job->plain,
                 .poll = worker == 0 ? ask : listen,
                 .context = relay};
}
