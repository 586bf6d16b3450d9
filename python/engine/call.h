// The private interface between the extension and the engine. Both are always built together.
//
// All memory is the caller's, and the engine keeps none of it after a call. The engine never
// calls Python, so a call needs no GIL.
#ifndef DATDICT_CALL_H
#define DATDICT_CALL_H

#include <stdint.h>

// The operations that are worth a path of their own. All others go by name.
enum {
	OP_LOOKUP,    // answers with an ID, or -1
	OP_HAS_MATCH, // answers with 0 or 1
	OP_SCAN,      // writes matches
	OP_SCAN_MANY, // writes matches, and in numbers where those of each text end
	OP_SEGMENT,   // writes tokens, as matches
	OP_REPLACE,   // writes the new text
	OP_COUNT,     // writes a reply
	OP_GET,       // writes a reply, or nothing for a word that is absent
	OP_ENTRY,     // likewise for the ID that it finds in answer
	OP_PING,      // returns once the runtime has started
	OP_RELEASE,   // closes the handle and forgets it
	OP_NAMED,     // writes a reply
};

// A reply is one value: a tag, and then what the tag says. Numbers are in the machine's order.
enum {
	TAG_NUMBER = 'i', // 8 bytes
	TAG_STR = 's',    // a size of 8 bytes, and UTF-8
	TAG_BYTES = 'b',  // a size of 8 bytes, and the bytes
	TAG_BOOL = '?',   // 8 bytes
	TAG_TUPLE = '(',  // a count of 8 bytes, and so many values
	TAG_ENTRY = 'e',  // likewise, for a datdict.Entry
	TAG_DICT = '{',   // a count of 8 bytes, and so many keys, each followed by its value
};

enum {
	STATUS_OK,
	STATUS_FAILED, // the output is a reply that describes the error
	STATUS_NO_MEMORY,
};

typedef struct {
	const char *data;
	int64_t size;
	int64_t length; // as Python counts it; if that is not size, offsets count characters
} Text;

typedef struct {
	int64_t start, end, id;
} Match;

// An Output starts in room that the caller lends. If that is too small the engine moves it to
// memory from malloc, which the caller frees.
typedef struct {
	void *data;
	int64_t size, capacity; // in bytes
	int allocated;
} Output;

// What takes the place of a match.
enum { BY_VALUE, BY_TEXT, BY_MASK, BY_TEMPLATE };

// Settings are the options of a text query, but for other dictionaries.
typedef struct {
	char longest, words, keep_case, widen, by;
	Text with; // unless by is BY_VALUE
} Settings;

typedef struct {
	int op, status;
	Settings settings;
	void *handle, *allow, *also;
	struct Column *column;
	Text name;
	const Text *texts;
	int64_t *numbers;
	int64_t text_count, number_count;
	int64_t answer;
	Output output;
} Call;

// output_resize gives an output another capacity, and returns 0 if there is no memory for it.
int output_resize(Output *output, int64_t capacity);

#endif
