# Writes a gnuplot script for pages against time, on a grid that keeps it small.
# Reads the sorted list of pages, and then the thinned references: time, process, page, marked.

BEGIN {
	getline <"extent"
	duration = $1
	has_events = $2 == "events"
	x_cells = is_text ? 70 : 480
	y_cells = is_text ? 20 : 240
}

FILENAME == "sorted" {
	if (!($0 in rank))
		name_of[rank[$0] = pages++] = $0
	next
}

# An address space is mostly holes, so pages stand by rank unless they are close together.
FNR == 1 {
	split(name_of[0], lowest, "\t")
	split(name_of[pages - 1], highest, "\t")
	by_rank = lowest[1] != highest[1] || highest[2] - lowest[2] >= 4 * pages + 32 || highest[2] > 1e15
	base = by_rank ? 0 : lowest[2]
	height = by_rank ? pages : highest[2] - base + 1
	x_step = duration > x_cells ? duration / x_cells : 1
	y_step = height > y_cells ? height / y_cells : 1
}

{ filled[$4, int((by_rank ? rank[$2 "\t" $3] : $3 - base) / y_step), int(($1 - 1) / x_step)] }

# Neighbouring cells of a row become one box.
function write_boxes(marked,    file, y, x, start, boxes) {
	file = "boxes-" marked
	for (y = 0; y <= y_cells; y++) {
		for (x = 0; x <= x_cells; x++) {
			if (!((marked, y, x) in filled))
				continue
			for (start = x; !is_text && (marked, y, x + 1) in filled; x++)
				continue
			printf "%.1f %.1f %.2f %.2f\n", (start + x + 1) / 2 * x_step + 0.5, base + (y + 0.5) * y_step - 0.5,
			    (x + 1 - start) * x_step / 2, y_step / 2 >file
			boxes++
		}
	}
	close(file)
	return boxes
}

function hex(number,    digits) {
	do {
		digits = substr("0123456789abcdef", number % 16 + 1, 1) digits
		number = int(number / 16)
	} while (number > 0)
	return digits
}

function print_page_ticks(    i, at, part, ticks) {
	for (i = 0; i <= 6; i++) {
		at = int(i * (pages - 1) / 6)
		split(name_of[at], part, "\t")
		ticks = ticks ", " quoted((lowest[1] != highest[1] ? printable(part[1]) ":" : "") \
		    (part[2] > 1e15 ? part[2] : "0x" hex(part[2]))) " " at
	}
	print "set ytics (" substr(ticks, 3) ")"
}

END {
	split(has_events ? "hit fault" : "read write", kind, " ")
	print_frame("time (references)", by_rank ? "page (in address order, gaps closed)" : "page number")
	print_count_ticks("x", duration)
	if (by_rank)
		print_page_ticks()
	printf "unset grid; set xrange [0:%.1f]; set yrange [%.1f:%.1f]\n", duration + 0.5, base - 0.5, base + height - 0.5
	for (marked = 0; marked <= 1; marked++)
		if (write_boxes(marked))
			plots = plots ", 'boxes-" marked "' title '" kind[marked + 1] "' " (is_text ? \
			    "using 1:2 with points pointtype '" (marked ? "#" : ".") "'" : \
			    "with boxxyerror fillstyle solid noborder fillcolor '" colour[marked + 1] "'")
	print "plot " substr(plots, 3)
}
