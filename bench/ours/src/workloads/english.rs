//! Every parse of six sentences by an ambiguous grammar of English, with agreement in number.

use logic_runtime::Error;
use logic_runtime::lists::length;
use logic_runtime::prelude::*;

use super::{list, rep};

logic! {
    pub rel work();
    work() :- sample(words), sentence(_, words, []);

    grammar sentence(tree) over Term;
    sentence('sentence(subject, predicate)) --> noun_phrase(number, subject), verb_phrase(number, predicate);

    grammar noun_phrase(number, tree) over Term;
    noun_phrase(number, phrase) --> simple_phrase(number, phrase);
    noun_phrase('plural, 'coordination(word, left, right)) -->
        simple_phrase(_, left), [word], where conjunction(word), noun_phrase(_, right);

    grammar simple_phrase(number, tree) over Term;
    simple_phrase(number, 'pronoun(word)) --> [word], where pronoun(word, number);
    simple_phrase(number, 'noun_phrase(word, head, modifiers)) -->
        [word], where determiner(word, number), nominal(number, head), noun_modifiers(number, modifiers);
    simple_phrase('plural, 'bare_plural(head, modifiers)) -->
        nominal('plural, head), noun_modifiers('plural, modifiers);

    grammar nominal(number, tree) over Term;
    nominal(number, 'noun(root)) --> [word], where noun(word, root, number);
    nominal(number, 'described(word, head)) --> [word], where adjective(word), nominal(number, head);
    nominal(number, 'compound(root, head)) --> [word], where noun(word, root, 'singular), nominal(number, head);

    grammar noun_modifiers(number, trees) over Term;
    noun_modifiers(_, []) --> [];
    noun_modifiers(number, [phrase, ..rest]) --> prepositional_phrase(phrase), noun_modifiers(number, rest);
    noun_modifiers(number, ['relative_clause(phrase)]) --> [word], where relative(word), verb_phrase(number, phrase);

    grammar prepositional_phrase(tree) over Term;
    prepositional_phrase('prepositional(word, object)) --> [word], where preposition(word), noun_phrase(_, object);

    grammar verb_phrase(number, tree) over Term;
    verb_phrase(number, 'verb_phrase(root, objects, modifiers)) -->
        [word], where verb(word, root, number, frame), complements(frame, objects), verb_modifiers(modifiers);

    grammar complements(frame, trees) over Term;
    complements('intransitive, []) --> [];
    complements('transitive, [object]) --> noun_phrase(_, object);
    complements('transitive, [object, action]) --> noun_phrase(_, object), verb_phrase('plural, action);
    complements('ditransitive, [receiver, object]) --> noun_phrase(_, receiver), noun_phrase(_, object);
    complements('clausal, [clause]) --> ['that], sentence(clause);
    complements('clausal, [clause]) --> sentence(clause);

    grammar verb_modifiers(trees) over Term;
    verb_modifiers([]) --> [];
    verb_modifiers([phrase, ..rest]) --> prepositional_phrase(phrase), verb_modifiers(rest);

    rel determiner(word, number);
    determiner('the, 'singular);
    determiner('the, 'plural);
    determiner('a, 'singular);
    determiner('every, 'singular);
    determiner('that, 'singular);
    determiner('several, 'plural);
    determiner('her, 'singular);
    determiner('her, 'plural);

    rel pronoun(word, number);
    pronoun('she, 'singular);
    pronoun('her, 'singular);
    pronoun('they, 'plural);
    pronoun('them, 'plural);
    pronoun('somebody, 'singular);

    rel conjunction(word);
    conjunction('and);
    conjunction('or);

    rel relative(word);
    relative('that);
    relative('which);
    relative('who);

    rel preposition(word);
    preposition('about);
    preposition('behind);
    preposition('beneath);
    preposition('from);
    preposition('in);
    preposition('near);
    preposition('through);
    preposition('with);
    preposition('without);

    rel adjective(word);
    adjective('ancient);
    adjective('beautiful);
    adjective('curious);
    adjective('distant);
    adjective('enormous);
    adjective('famous);
    adjective('old);
    adjective('young);

    rel noun(word, root, number);
    noun('astronomer, 'astronomer, 'singular);
    noun('astronomers, 'astronomer, 'plural);
    noun('telescope, 'telescope, 'singular);
    noun('telescopes, 'telescope, 'plural);
    noun('student, 'student, 'singular);
    noun('students, 'student, 'plural);
    noun('professor, 'professor, 'singular);
    noun('professors, 'professor, 'plural);
    noun('garden, 'garden, 'singular);
    noun('gardens, 'garden, 'plural);
    noun('library, 'library, 'singular);
    noun('libraries, 'library, 'plural);
    noun('letter, 'letter, 'singular);
    noun('letters, 'letter, 'plural);
    noun('window, 'window, 'singular);
    noun('windows, 'window, 'plural);
    noun('report, 'report, 'singular);
    noun('reports, 'report, 'plural);
    noun('watch, 'watch, 'singular);
    noun('watches, 'watch, 'plural);
    noun('duck, 'duck, 'singular);
    noun('ducks, 'duck, 'plural);
    noun('park, 'park, 'singular);
    noun('parks, 'park, 'plural);
    noun('book, 'book, 'singular);
    noun('books, 'book, 'plural);
    noun('station, 'station, 'singular);
    noun('stations, 'station, 'plural);
    noun('engineer, 'engineer, 'singular);
    noun('engineers, 'engineer, 'plural);
    noun('mountain, 'mountain, 'singular);
    noun('mountains, 'mountain, 'plural);
    noun('photograph, 'photograph, 'singular);
    noun('photographs, 'photograph, 'plural);
    noun('saw, 'saw, 'singular);
    noun('saws, 'saw, 'plural);

    rel verb(word, root, number, frame);
    verb('see, 'see, 'plural, 'transitive);
    verb('sees, 'see, 'singular, 'transitive);
    verb('saw, 'see, 'singular, 'transitive);
    verb('saw, 'see, 'plural, 'transitive);
    verb('watch, 'watch, 'plural, 'transitive);
    verb('watches, 'watch, 'singular, 'transitive);
    verb('watched, 'watch, 'singular, 'transitive);
    verb('watched, 'watch, 'plural, 'transitive);
    verb('photograph, 'photograph, 'plural, 'transitive);
    verb('photographs, 'photograph, 'singular, 'transitive);
    verb('photographed, 'photograph, 'singular, 'transitive);
    verb('photographed, 'photograph, 'plural, 'transitive);
    verb('park, 'park, 'plural, 'intransitive);
    verb('parks, 'park, 'singular, 'intransitive);
    verb('parked, 'park, 'singular, 'intransitive);
    verb('parked, 'park, 'plural, 'intransitive);
    verb('duck, 'duck, 'plural, 'intransitive);
    verb('ducks, 'duck, 'singular, 'intransitive);
    verb('ducked, 'duck, 'singular, 'intransitive);
    verb('ducked, 'duck, 'plural, 'intransitive);
    verb('give, 'give, 'plural, 'ditransitive);
    verb('gives, 'give, 'singular, 'ditransitive);
    verb('gave, 'give, 'singular, 'ditransitive);
    verb('gave, 'give, 'plural, 'ditransitive);
    verb('book, 'book, 'plural, 'transitive);
    verb('books, 'book, 'singular, 'transitive);
    verb('booked, 'book, 'singular, 'transitive);
    verb('booked, 'book, 'plural, 'transitive);
    verb('report, 'report, 'plural, 'clausal);
    verb('reports, 'report, 'singular, 'clausal);
    verb('reported, 'report, 'singular, 'clausal);
    verb('reported, 'report, 'plural, 'clausal);
    verb('believe, 'believe, 'plural, 'clausal);
    verb('believes, 'believe, 'singular, 'clausal);
    verb('believed, 'believe, 'singular, 'clausal);
    verb('believed, 'believe, 'plural, 'clausal);

    rel sample(words);
    sample(['the, 'astronomer, 'saw, 'the, 'student, 'with, 'a, 'telescope, 'in, 'the, 'garden, 'near, 'the,
        'library]);
    sample(['the, 'professor, 'believes, 'the, 'students, 'watch, 'ducks, 'in, 'the, 'park, 'with, 'the,
        'engineer]);
    sample(['every, 'engineer, 'that, 'photographed, 'the, 'old, 'station, 'gave, 'her, 'book, 'reports, 'about,
        'the, 'mountain]);
    sample(['she, 'reported, 'that, 'the, 'curious, 'students, 'and, 'the, 'professor, 'saw, 'her, 'duck,
        'behind, 'the, 'library, 'window]);
    sample(['the, 'students, 'gave, 'the, 'astronomer, 'a, 'letter, 'about, 'the, 'photographs, 'and, 'reports,
        'from, 'the, 'station]);
    sample(['the, 'professor, 'watch, 'the, 'mountain, 'from, 'a, 'distant, 'window]);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    list::<S, usize>(query!(|n| sample(_words), length([_tree for sentence(_tree, _words, [])], n)))
}
