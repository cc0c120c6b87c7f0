"""Words that hint at what a cell holds. None of them decides alone: any may be somebody's name."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


LINEAGE = _words("оглы оглу кызы кизи улы ұлы қызы уулу угли гызы uulu kyzy qizi qızı ogli oglu oğlu o‘g‘li o'g'li")
"""“Son of” and “daughter of”, which follow the father's name."""
OPENING_PARTICLES = _words("де ван фон ди да дель аль эль de van von da di del della dos du al el ter ten")
"""These begin a surname even with a capital."""
PARTICLES = LINEAGE | OPENING_PARTICLES | _words("дер ден ла ле лос дос ибн der den la las le los das bin binti ibn zu")

LABELS = _words(
    """
    итого итог всего список ведомость группа группы подгруппа староста куратор преподаватель декан подпись дата
    количество число зав заведующий заведующая зам заместитель факультет факультета кафедра кафедры кафедрой институт
    института университет министерство курс семестр дисциплина примечание страница экзаменатор директор секретарь
    председатель руководитель методист среднее средний средняя общее балл баллы баллов оценка отлично хорошо
    удовлетворительно неудовлетворительно зачтено незачтено зачет незачет неявка неявки не студентов студенты максимум
    отчислен отчислена академ бюджет контракт профорг
    total totals group list of roster page generated exported source note notes teacher instructor examiner department
    date due points possible max maximum min minimum average mean median overall class count students grade grades
    score signature dean summary participants passed failed absent
    """
)

GIVEN_NAMES = _words(
    """
    александр алексей анатолий андрей антон аркадий арсений артем артур богдан борис вадим валентин валерий василий
    виктор виталий владимир владислав вячеслав геннадий георгий глеб григорий даниил данил данила денис дмитрий евгений
    егор иван игорь илья кирилл константин лев леонид максим марат марк матвей михаил никита николай олег павел петр
    роман руслан семен сергей станислав степан тимофей тимур федор эдуард эльчин юрий ярослав азамат айдар бакыт ринат
    александра алена алина алиса алия алла анастасия ангелина анна валентина валерия варвара вера вероника виктория
    галина дарья диана ева евгения екатерина елена елизавета зоя инна ирина карина кира кристина ксения лариса лидия
    любовь людмила маргарита марина мария надежда наталия наталья нина оксана ольга полина светлана софия софья татьяна
    ульяна юлия яна
    adam ahmed alex alexander alexey ali andrew andrey anthony ben brian carlos charles chris christopher daniel david
    dean dmitry edward eric george hans henry ivan jack jacob james jan jason john jose josé joseph juan kevin liam luis
    mark matthew max michael mikhail mohammed muhammad nick noah oliver omar owen paul peter pierre richard robert ryan
    sam samuel sergey steven thomas tom william
    alice amy ana ann anna anne charlotte chloe daria elena elizabeth ella emily emma eva fatima grace hannah irina jane
    jennifer jessica julia kate laura linda lisa lucy maria maría marie mary mia nina nora olga olivia rachel sara sarah
    sofia sophia sophie susan
    """
)
