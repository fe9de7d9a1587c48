#include "beamplan/shell/call_sheet.h"

Sheet *call_sheet(const Call *call, const char *name, const SheetLayout *layout)
{
    const SheetOptions options = {
        .encoding = call_text(call, "encoding", NULL),
        .decimal = (DecimalMark)call_choice(call, "decimal", DECIMAL_UNKNOWN),
        .columns = call_text(call, "columns", NULL),
        .header = call_text(call, "header", NULL),
        .job = &call->session->job,
    };
    char path[PATH_MAX];
    return call_path(call, name, path) ? sheet_load(path, &options, layout, call->error) : NULL;
}

void call_sheet_close(const Call *call, Sheet *sheet)
{
    if (!sheet) {
        return;
    }
    if (sheet_rows(sheet) == 0) {
        sheet_warn(sheet, SHEET_HEADER, "the table has no rows");
    }
    if (*sheet_unread(sheet)) {
        result_say(call->result, "Columns not read: %s.", sheet_unread(sheet));
    }
    text_add(&call->result->warnings, sheet_warnings(sheet));
    sheet_free(sheet);
}
