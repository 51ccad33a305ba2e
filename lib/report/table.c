#include "report/table.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "base/output.h"
#include "base/util.h"

void print_real(double value)
{
	int whole_digits = value == 0 ? 1 : (int)floor(log10(fabs(value))) + 1;
	int decimals = CLAMP(10 - whole_digits, 1, 40);
	char text[REAL_TEXT_MAX];
	size_t length = (size_t)snprintf(text, sizeof text, "%.*f", decimals, value);

	while (text[length - 1] == '0')
		length--;
	print_bytes(text, length - (text[length - 1] == '.'));
}

static void print_cell(enum style style, const struct cell *cell)
{
	const char *quote = style == STYLE_JSON ? "\"" : "";

	switch (cell->kind) {
	case CELL_UNDEFINED:
		print_text(style == STYLE_JSON ? "null" : "NA");
		break;
	case CELL_COUNT:
		print("%" PRIu64, cell->count);
		break;
	case CELL_REAL:
		print_real(cell->real);
		break;
	case CELL_HASH:
		print("%s%016" PRIx64 "%s", quote, cell->count, quote);
		break;
	case CELL_TEXT:
		if (style == STYLE_CSV && strchr(cell->text, ','))
			quote = "\"";
		print("%s%s%s", quote, cell->text, quote);
		break;
	}
}

static const char *after_cell(const struct table *table, size_t column)
{
	static const char *const between[] = {"\n", "\t", ",", ", "};

	if (column + 1 < table->width)
		return between[table->style];
	return table->style == STYLE_JSON ? "}" : "\n";
}

void table_start(const struct table *table)
{
	if (table->style == STYLE_JSON)
		print_text("[");
	else if (table->style != STYLE_PAIRS && table->has_header)
		for (size_t i = 0; i < table->width; i++)
			print("%s%s", table->names[i], after_cell(table, i));
}

void table_row(struct table *table, const struct cell *cells)
{
	if (table->style == STYLE_JSON)
		print_text(table->rows ? ",\n{" : "\n{");
	else if (table->style == STYLE_PAIRS && table->rows > 0)
		print_text("\n");
	for (size_t i = 0; i < table->width; i++) {
		if (table->style == STYLE_JSON)
			print("\"%s\": ", table->names[i]);
		else if (table->style == STYLE_PAIRS && table->has_header)
			print("%s ", table->names[i]);
		print_cell(table->style, &cells[i]);
		print_text(after_cell(table, i));
	}
	table->rows++;
}

void table_finish(const struct table *table)
{
	if (table->style == STYLE_JSON)
		print_text("\n]\n");
}
