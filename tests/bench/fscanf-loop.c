/* What a throwaway simulator does before it simulates anything. */
#include <stdio.h>

int main(void)
{
	unsigned address, sum = 0;
	char operation;

	/* NOLINTNEXTLINE(cert-err34-c): this very call is the yardstick */
	while (fscanf(stdin, "%x %c", &address, &operation) == 2)
		sum += address + (unsigned)operation;
	return printf("%u\n", sum) < 0 || !feof(stdin);
}
