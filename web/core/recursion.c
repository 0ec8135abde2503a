// Lets users' recursion go deeper than the browser's stack, which holds about a thousand calls.
// Every such recursion passes through `apply` or `thunk_force`, so the linker is told to send their
// callers here (--wrap).
#include "runtime/value/guard.h"
#include "runtime/value/value.h"
#include "web/core/host.h"

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
value __real_apply(value callee, int count, value *arguments);
value __wrap_apply(value callee, int count, value *arguments);
value __real_thunk_force(thunk *suspended);
value __wrap_thunk_force(thunk *suspended);
// NOLINTEND(bugprone-reserved-identifier)

// With no arguments, the callee is only forced.
typedef struct {
  value callee;
  int count;
  value *arguments;
  value result;
} nested_call;

static void run_call(void *data) {
  nested_call *call = data;
  call->result = __real_apply(call->callee, call->count, call->arguments);
}

__attribute__((noinline)) static value apply_nested(value callee, int count, value *arguments) {
  nested_call call = {callee, count, arguments};
  if (!web_call_nested((web_job){run_call, &call}))
    host_report_overflow();
  return call.result;
}

value __wrap_apply(value callee, int count, value *arguments) {
  return web_stack_is_deep() ? apply_nested(callee, count, arguments)
                             : __real_apply(callee, count, arguments);
}

value __wrap_thunk_force(thunk *suspended) {
  return web_stack_is_deep() ? apply_nested(from_thunk(suspended), 0, NULL)
                             : __real_thunk_force(suspended);
}
