#include "beamplan/ui/workstation.h"

ExitStatus workstation_run(Session *session, const Startup *startup,
                           const WorkstationOptions *options)
{
    (void)options;
    return batch_run(session, startup, &(BatchInput){true, "-"}, 1, FORMAT_TEXT);
}
