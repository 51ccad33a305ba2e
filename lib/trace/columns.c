#include "trace/columns.h"

enum role role_named(struct span name)
{
	static const char *const names[ROLES] = {
	    [ROLE_ADDRESS] = "addr|address|vaddr|va|virtual_address|virtual address",
	    [ROLE_PAGE] = "page|vpn|page_number|page number|page_id|pageno",
	    [ROLE_ACCESS] = "op|operation|rw|r/w|type|access|access_type|mode",
	    [ROLE_PROCESS] = "pid|process|proc|process_id",
	    [ROLE_SIZE] = "size|bytes|length|len",
	    [ROLE_EVENT] = "event",
	};
	enum role role = 0;

	while (role < ROLES && !span_is(name, names[role]))
		role++;
	return role;
}

bool is_known_header(struct span text)
{
	while (!span_is_empty(text)) {
		struct span word = span_word(&text);

		if (role_named(word) == ROLES &&
		    !span_is(word, "time|timestamp|host|hostname|disk|disknumber|offset|latency|"
		                   "responsetime|asu|lba|opcode|ip|pc|label"))
			return false;
	}
	return true;
}
