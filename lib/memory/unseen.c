#include "memory/unseen.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/idmap.h"

static uint32_t *chain(const struct unseen *table, uint16_t process, uint64_t number)
{
	return &table->chains[idmap_hash(process, number) & (table->size - 1)];
}

static uint32_t *chain_of(const struct unseen *table, uint32_t entry)
{
	return chain(table, table->entries[entry].page->process, table->entries[entry].number);
}

static void push(struct unseen *table, uint32_t *head, uint32_t entry)
{
	table->entries[entry].next = *head;
	*head = entry;
}

/* Doubles a table in which every entry is in use. */
static void grow(struct unseen *table)
{
	uint32_t used = table->size;

	if (used > IDMAP_MAX)
		die("more than %d prepaged pages at once; prepage less", IDMAP_MAX);
	table->size = used ? 2 * used : 16;
	table->entries = reallocate(table->entries, table->size, sizeof *table->entries);
	free(table->chains);
	table->chains = allocate(table->size, sizeof *table->chains);
	for (uint32_t entry = table->size - 1; entry > 0; entry--)
		push(table, entry < used ? chain_of(table, entry) : &table->spare, entry);
}

struct page *unseen_find(const struct unseen *table, uint16_t process, uint64_t number)
{
	uint32_t entry = table->size ? *chain(table, process, number) : 0;

	for (; entry; entry = table->entries[entry].next)
		if (table->entries[entry].number == number &&
		    table->entries[entry].page->process == process)
			return table->entries[entry].page;
	return NULL;
}

void unseen_add(struct unseen *table, struct page *page, uint64_t number)
{
	if (!table->spare)
		grow(table);
	page->unseen = true;
	page->id = table->spare;
	table->spare = table->entries[page->id].next;
	table->entries[page->id] = (struct unseen_entry){number, page, 0};
	push(table, chain_of(table, page->id), page->id);
}

void unseen_remove(struct unseen *table, struct page *page)
{
	uint32_t *at = chain_of(table, page->id);

	while (*at != page->id)
		at = &table->entries[*at].next;
	*at = table->entries[page->id].next;
	push(table, &table->spare, page->id);
	page->unseen = false;
}

void unseen_free(struct unseen *table)
{
	free(table->entries);
	free(table->chains);
}
