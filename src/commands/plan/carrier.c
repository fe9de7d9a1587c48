#include "beamplan/commands/groups.h"
#include "beamplan/shell/call.h"

/* Changes one channel of one beam in the draft. */
typedef bool ChannelEdit(const Call *call, int beam, int channel);

static void mark(const Call *call, int beam, Mark which, int channel, bool present)
{
    bits_put(scenario_marks(call->draft, beam, which), channel, present);
}

static bool refuse_if(const Call *call, int beam, Mark which, int channel)
{
    const char *name = call->draft->beams[beam].name;
    if (!scenario_marked(call->draft, beam, which, channel)) {
        return true;
    }
    if (which == MARK_BANNED) {
        return FAIL(call->error, "channel %d is banned to beam %s; unban it first", channel, name);
    }
    return FAIL(call->error, "channel %d of beam %s is pinned; unpin it first", channel, name);
}

static bool hold(const Call *call, int beam, Mark which, int channel)
{
    mark(call, beam, MARK_HELD, channel, true);
    mark(call, beam, which, channel, true);
    if (!scenario_is_planned(call->draft)) {
        scenario_set_method(call->draft, "manual");
    }
    return refuse_if(call, beam, MARK_BANNED, channel);
}

static bool assign(const Call *call, int beam, int channel)
{
    return hold(call, beam, MARK_MANUAL, channel);
}

static bool pin(const Call *call, int beam, int channel)
{
    return hold(call, beam, MARK_PINNED, channel);
}

static bool unassign(const Call *call, int beam, int channel)
{
    const bool ok = refuse_if(call, beam, MARK_PINNED, channel);
    scenario_release(call->draft, beam, channel);
    return ok;
}

static bool unpin(const Call *call, int beam, int channel)
{
    mark(call, beam, MARK_PINNED, channel, false);
    return true;
}

static bool ban(const Call *call, int beam, int channel)
{
    mark(call, beam, MARK_BANNED, channel, true);
    return unassign(call, beam, channel);
}

static bool unban(const Call *call, int beam, int channel)
{
    mark(call, beam, MARK_BANNED, channel, false);
    return true;
}

static bool edit_channels(const Call *call, ChannelEdit *edit, const char *done)
{
    BitWord set[MAX_CHANNEL_WORDS] = {0};
    int beam;
    if (!call_beam(call, 0, &beam)) {
        return false;
    }
    for (int i = 1; i < call->count; i++) {
        if (!channels_parse(call->arguments[i], channel_count(&call->draft->parameters), set,
                            call->error)) {
            return false;
        }
    }
    FOR_EACH_BIT (channel, set, call->draft->words) {
        if (!edit(call, beam, channel)) {
            return false;
        }
    }
    Text list = {0};
    channels_format(set, call->draft->words, &list);
    result_say(call->result, "Beam %s: %s %s.", call->arguments[0], done, text_string(&list));
    text_free(&list);
    return true;
}

static bool run_assign(Call *call)
{
    return edit_channels(call, assign, "assigned");
}

static bool run_unassign(Call *call)
{
    return edit_channels(call, unassign, "unassigned");
}

static bool run_pin(Call *call)
{
    return edit_channels(call, pin, "pinned");
}

static bool run_unpin(Call *call)
{
    return edit_channels(call, unpin, "unpinned");
}

static bool run_ban(Call *call)
{
    return edit_channels(call, ban, "banned");
}

static bool run_unban(Call *call)
{
    return edit_channels(call, unban, "unbanned");
}

#define CHANNEL_EDIT                                                                               \
    .kind = COMMAND_EDIT,                                                                          \
    .arguments = {{"BEAM", .kind = ARGUMENT_BEAM}, {"CHANNELS", .repeats = true}}

const Command carrier_commands[] = {
    {
        .name = "assign",
        CHANNEL_EDIT,
        .run = run_assign,
        .summary = "give a beam these channels",
        .details = "CHANNELS is a list such as 3,6,10-14, or 0-60/3 for every third, or 'all'. The "
                   "planner's carriers make way. Against pins, and other carriers that you "
                   "assigned or imported, the assignment is kept and flagged. Later edits nearby "
                   "may move an assigned carrier, and 'plan' forgets it.",
        .example = "assign 30 1",
    },
    {
        .name = "unassign",
        CHANNEL_EDIT,
        .run = run_unassign,
        .summary = "take these channels from a beam",
        .details = "The beam gets nothing in their place, but a later edit nearby may fill its "
                   "demand again. 'ban' keeps a channel away for good.",
        .example = "unassign 30 0,3",
    },
    {
        .name = "pin",
        CHANNEL_EDIT,
        .run = run_pin,
        .summary = "assign channels, and let nothing move them",
        .details = "A pin that cannot hold is kept and flagged, with the reason.",
        .example = "pin 30 0",
    },
    {
        .name = "unpin",
        CHANNEL_EDIT,
        .run = run_unpin,
        .summary = "let pinned channels move again",
        .example = "pin 30 0; unpin 30 all",
    },
    {
        .name = "ban",
        CHANNEL_EDIT,
        .run = run_ban,
        .summary = "keep these channels from a beam",
        .example = "ban 30 9-11",
    },
    {
        .name = "unban",
        CHANNEL_EDIT,
        .run = run_unban,
        .summary = "lift a ban",
        .example = "ban 30 9-11; unban 30 all",
    },
    {0},
};
