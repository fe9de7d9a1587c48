/* What `limits` costs on a thousand beams, against a default plan of hts-1000 in the same run. */
#include "support/rig.h"

#include <stdio.h>

static void measure(Rig *rig, const char *name, double plan_ms)
{
    const double limits_ms = number_of(rig_run(rig, "limits"), "elapsed_ms");
    printf("  %-13s %7d %9.0f %12.2f\n", name, rows_in(rig->json), limits_ms, limits_ms / plan_ms);
}

int main(void)
{
    Rig *rig = rig_open("tests/cases/hts-1000.scn");
    const double plan_ms = number_of(rig_run(rig, "plan"), "elapsed_ms");
    printf("Limits: the changes that it tries, and its time over that of a plan of hts-1000.\n"
           "  case          changes  time, ms  limits/plan\n");
    measure(rig, "hts-1000", plan_ms);
    rig_run(rig, "open tests/cases/traffic-1000.scn; set plan.effort 0.1; plan; set plan.effort 1");
    measure(rig, "traffic-1000", plan_ms);
    rig_close(rig);
    return 0;
}
