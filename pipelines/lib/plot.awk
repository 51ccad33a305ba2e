# What the plots share: messages, escaping and style. Options come in the environment.

BEGIN {
	for (i = 1; i < 256; i++)
		code[sprintf("%c", i)] = i
	# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
	colours = split("#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9", colour, " ")
	split("7 5 9 13 11 15", marker, " ")
	is_text = ENVIRON["format"] == "text"
}

function printable(text,    out, i, c) {
	for (i = 1; i <= length(text); i++) {
		c = substr(text, i, 1)
		out = out (code[c] >= 32 && code[c] < 127 ? c : sprintf("\\x%02x", code[c]))
	}
	return out
}

function fail(status, message) {
	print ENVIRON["name"] ": " printable(message) | "cat >&2"
	failed = status
	exit status
}

function bad_line(cause) {
	fail(1, ENVIRON["source"] ":" NR ": '" substr($0, 1, 60) "': " cause)
}

# A gnuplot string in which every byte but a letter is an octal escape. Digits are too, because
# gnuplot would read one as part of the escape before it.
function quoted(text,    out, i, c) {
	for (i = 1; i <= length(text); i++) {
		c = substr(text, i, 1)
		out = out (c ~ /[A-Za-z ]/ ? c : sprintf("\\%03o", code[c]))
	}
	return "\"" out "\""
}

function is_number(text) {
	return text ~ /^-?[0-9]+(\.[0-9]+)?$/
}

function print_frame(x_label, y_label) {
	if (ENVIRON["title"] != "")
		print "set title " quoted(ENVIRON["title"])
	print "set xlabel " quoted(x_label)
	print (is_text ? "set label at screen 0.02,0.99 " : "set ylabel ") quoted(y_label)
	print "set border 3; set tics nomirror out"
	if (is_text)
		print "set tmargin 3; set key below; set tics scale 0"
	else
		print "set grid linetype 1 linecolor '#e4e4e4'; set key outside right top Left reverse samplen 2.5 spacing 1.2"
}

# 1500000 as 1.5M.
function brief(number) {
	if (number >= 1e9)
		return number / 1e9 "G"
	if (number >= 1e6)
		return number / 1e6 "M"
	return number >= 1e4 ? number / 1e3 "k" : number
}

# Puts about six round ticks on an axis that counts from 0 to `highest`.
function print_count_ticks(axis, highest,    step, ticks, at) {
	if (highest < 1e4)
		return
	for (step = 1; step * 60 <= highest; step *= 10)
		continue
	step *= highest / step <= 12 ? 2 : highest / step <= 30 ? 5 : 10
	for (at = 0; at < highest + step; at += step)
		ticks = ticks (at ? ", " : "") sprintf("'%s' %.1f", at && at < 1e4 && at % 1000 == 0 ? at / 1000 "k" : brief(at), at)
	print "set " axis "tics (" ticks ")"
}
