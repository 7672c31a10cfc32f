% Every parse of six sentences by an ambiguous grammar of English, with agreement in number.
% check: the number of parses of each sentence
work :- sample(Words), sentence(_, Words, []).
check(V) :- findall(N, (sample(Words), findall(T, sentence(T, Words, []), Ts), length(Ts, N)), V).

sentence(sentence(Subject, Predicate)) --> noun_phrase(Number, Subject), verb_phrase(Number, Predicate).

noun_phrase(Number, Phrase) --> simple_phrase(Number, Phrase).
noun_phrase(plural, coordination(Word, Left, Right)) -->
    simple_phrase(_, Left), [Word], { conjunction(Word) }, noun_phrase(_, Right).

simple_phrase(Number, pronoun(Word)) --> [Word], { pronoun(Word, Number) }.
simple_phrase(Number, noun_phrase(Word, Head, Modifiers)) -->
    [Word], { determiner(Word, Number) }, nominal(Number, Head), noun_modifiers(Number, Modifiers).
simple_phrase(plural, bare_plural(Head, Modifiers)) --> nominal(plural, Head), noun_modifiers(plural, Modifiers).

nominal(Number, noun(Root)) --> [Word], { noun(Word, Root, Number) }.
nominal(Number, described(Word, Head)) --> [Word], { adjective(Word) }, nominal(Number, Head).
nominal(Number, compound(Root, Head)) --> [Word], { noun(Word, Root, singular) }, nominal(Number, Head).

noun_modifiers(_, []) --> [].
noun_modifiers(Number, [Phrase|Rest]) --> prepositional_phrase(Phrase), noun_modifiers(Number, Rest).
noun_modifiers(Number, [relative_clause(Phrase)]) --> [Word], { relative(Word) }, verb_phrase(Number, Phrase).

prepositional_phrase(prepositional(Word, Object)) --> [Word], { preposition(Word) }, noun_phrase(_, Object).

verb_phrase(Number, verb_phrase(Root, Objects, Modifiers)) -->
    [Word], { verb(Word, Root, Number, Frame) }, complements(Frame, Objects), verb_modifiers(Modifiers).

complements(intransitive, []) --> [].
complements(transitive, [Object]) --> noun_phrase(_, Object).
complements(transitive, [Object, Action]) --> noun_phrase(_, Object), verb_phrase(plural, Action).
complements(ditransitive, [Receiver, Object]) --> noun_phrase(_, Receiver), noun_phrase(_, Object).
complements(clausal, [Clause]) --> [that], sentence(Clause).
complements(clausal, [Clause]) --> sentence(Clause).

verb_modifiers([]) --> [].
verb_modifiers([Phrase|Rest]) --> prepositional_phrase(Phrase), verb_modifiers(Rest).

determiner(the, singular).
determiner(the, plural).
determiner(a, singular).
determiner(every, singular).
determiner(that, singular).
determiner(several, plural).
determiner(her, singular).
determiner(her, plural).

pronoun(she, singular).
pronoun(her, singular).
pronoun(they, plural).
pronoun(them, plural).
pronoun(somebody, singular).

conjunction(and).
conjunction(or).

relative(that).
relative(which).
relative(who).

preposition(about).
preposition(behind).
preposition(beneath).
preposition(from).
preposition(in).
preposition(near).
preposition(through).
preposition(with).
preposition(without).

adjective(ancient).
adjective(beautiful).
adjective(curious).
adjective(distant).
adjective(enormous).
adjective(famous).
adjective(old).
adjective(young).

noun(astronomer, astronomer, singular).
noun(astronomers, astronomer, plural).
noun(telescope, telescope, singular).
noun(telescopes, telescope, plural).
noun(student, student, singular).
noun(students, student, plural).
noun(professor, professor, singular).
noun(professors, professor, plural).
noun(garden, garden, singular).
noun(gardens, garden, plural).
noun(library, library, singular).
noun(libraries, library, plural).
noun(letter, letter, singular).
noun(letters, letter, plural).
noun(window, window, singular).
noun(windows, window, plural).
noun(report, report, singular).
noun(reports, report, plural).
noun(watch, watch, singular).
noun(watches, watch, plural).
noun(duck, duck, singular).
noun(ducks, duck, plural).
noun(park, park, singular).
noun(parks, park, plural).
noun(book, book, singular).
noun(books, book, plural).
noun(station, station, singular).
noun(stations, station, plural).
noun(engineer, engineer, singular).
noun(engineers, engineer, plural).
noun(mountain, mountain, singular).
noun(mountains, mountain, plural).
noun(photograph, photograph, singular).
noun(photographs, photograph, plural).
noun(saw, saw, singular).
noun(saws, saw, plural).

verb(see, see, plural, transitive).
verb(sees, see, singular, transitive).
verb(saw, see, singular, transitive).
verb(saw, see, plural, transitive).
verb(watch, watch, plural, transitive).
verb(watches, watch, singular, transitive).
verb(watched, watch, singular, transitive).
verb(watched, watch, plural, transitive).
verb(photograph, photograph, plural, transitive).
verb(photographs, photograph, singular, transitive).
verb(photographed, photograph, singular, transitive).
verb(photographed, photograph, plural, transitive).
verb(park, park, plural, intransitive).
verb(parks, park, singular, intransitive).
verb(parked, park, singular, intransitive).
verb(parked, park, plural, intransitive).
verb(duck, duck, plural, intransitive).
verb(ducks, duck, singular, intransitive).
verb(ducked, duck, singular, intransitive).
verb(ducked, duck, plural, intransitive).
verb(give, give, plural, ditransitive).
verb(gives, give, singular, ditransitive).
verb(gave, give, singular, ditransitive).
verb(gave, give, plural, ditransitive).
verb(book, book, plural, transitive).
verb(books, book, singular, transitive).
verb(booked, book, singular, transitive).
verb(booked, book, plural, transitive).
verb(report, report, plural, clausal).
verb(reports, report, singular, clausal).
verb(reported, report, singular, clausal).
verb(reported, report, plural, clausal).
verb(believe, believe, plural, clausal).
verb(believes, believe, singular, clausal).
verb(believed, believe, singular, clausal).
verb(believed, believe, plural, clausal).

sample([the, astronomer, saw, the, student, with, a, telescope, in, the, garden, near, the,
    library]).
sample([the, professor, believes, the, students, watch, ducks, in, the, park, with, the,
    engineer]).
sample([every, engineer, that, photographed, the, old, station, gave, her, book, reports, about,
    the, mountain]).
sample([she, reported, that, the, curious, students, and, the, professor, saw, her, duck,
    behind, the, library, window]).
sample([the, students, gave, the, astronomer, a, letter, about, the, photographs, and, reports,
    from, the, station]).
sample([the, professor, watch, the, mountain, from, a, distant, window]).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
