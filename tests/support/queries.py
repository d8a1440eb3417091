"""Random queries that filter on trade dates, in shapes where leaving out other dates is right and where it is wrong."""

_JOINS = ("join", "join", "left join", "right join", "full join", "semi join", "anti join")


def random_query(generator, marts, dates):
    """`marts` has the name of a text column for each mart."""
    pick = generator.choice

    def day():
        return pick(["'{}'", "'{}'", "date '{}'", "'{}'::date"]).format(pick(dates))

    def plain(column):
        return pick(
            [
                f"{column} = {day()}",
                f"{day()} = {column}",
                f"{column} in ({day()}, {day()})",
                f"{column} between {day()} and {day()}",
            ]
        )

    def awkward(column):
        return pick(
            [
                f"{column} not in ({day()}, {day()})",
                f"{column} not between {day()} and {day()}",
                f"not ({plain(column)})",
                f"{column} is null",
                f"{column} >= {day()}",
                f"{column} + 1 = {day()}",
                f"{column}::varchar = '{pick(dates)}'",
                f"{column}::timestamp = '{pick(dates)}'::timestamp",
                f"{column} in ({day()}, {column})",
                f"({plain(column)}) is not true",
                f"date_trunc('month', {column}) = {day()}",
            ]
        )

    def condition(columns, depth=2):
        if depth and generator.random() < 0.4:
            return f"({condition(columns, depth - 1)} {pick(['and', 'or'])} {condition(columns, depth - 1)})"
        return pick([plain, plain, plain, awkward])(pick(columns))

    def one():
        return condition(["trade_date"])

    a, b = (f"marts.{pick(list(marts))}" for _ in range(2))
    name, join = marts[a.removeprefix("marts.")], pick(_JOINS)
    both = condition(["trade_date", "x.trade_date", "x.trade_date", "y.trade_date"])
    joined = pick(["using (trade_date)", "on x.trade_date = y.trade_date + 1", "on x.trade_date < y.trade_date"])
    shifted = f"(select trade_date + 1 as trade_date from {a})"
    return pick(
        [
            f"select trade_date, {name} from {a} where {one()}",
            f"select trade_date, count(*) from {a} where {one()} or {name} = 'A' group by all",
            *[f"select x.trade_date, count(*) from {a} x {join} {b} y {joined} where {both} group by all"] * 4,
            f"select count(*) from {a} x, {b} y where {both}",
            f"select count(*) from {a} x {join} {b} y on x.trade_date = y.trade_date and {both}",
            f"select x.trade_date from {a} x asof join {b} y on x.trade_date > y.trade_date where {both}",
            f"select trade_date, (select count(*) from {b}) from {a} where {one()}",
            f"select trade_date from {a} where {one()} and trade_date in (select trade_date + 1 from {b})",
            f"select trade_date from {a} x where exists (from {b} y where {both})",
            f"select * from (select trade_date, rank() over (order by trade_date) from {a}) where {one()}",
            f"select trade_date, rank() over (order by trade_date) from {a} where {one()}",
            f"select trade_date, rank() over (order by trade_date) as place from {a} qualify {one()}",
            f"select * from {shifted} where {one()}",
            f"select count(*) from {shifted} x {join} {b} y {joined} where {both}",
            f"with early as (select trade_date from {a} order by 1 limit 7) from early where {one()}",
            f"with own as (select trade_date from {a} where {one()}) from own x, own y",
            f"select trade_date from {a} where {one()} union all select trade_date from {b} where {one()}",
            f"select trade_date from {a} except select trade_date from {b} where {one()}",
            f"select count(*) filter (where {one()}), count(*) from {a}",
            f"select (select count(*) from query_table('{a}')), count(*) from {a} where {one()}",
        ]
    )
