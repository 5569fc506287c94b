# The BEAM side of talkers.js and computers.js, which say what each program does. ../beam.exs runs them.
defmodule Savina.Account do
  use GenServer
  def init(balance), do: {:ok, balance}
  def handle_call({:deposit, amount}, _, balance), do: {:reply, :ok, balance + amount}
  def handle_call(:balance, _, balance), do: {:reply, balance, balance}

  def handle_cast({:transfer, to, amount, teller}, balance) do
    GenServer.call(to, {:deposit, amount})
    send(teller, 1)
    {:noreply, balance - amount}
  end
end

defmodule Savina.Dictionary do
  use GenServer
  def init(_), do: {:ok, Map.new(0..4095, &{&1, &1 * 2})}
  def handle_call({:get, key}, _, entries), do: {:reply, Map.get(entries, key), entries}
  def handle_call({:put, key, value}, _, entries), do: {:reply, value, Map.put(entries, key, value)}
end

defmodule Savina do
  def run("big") do
    me = self()
    peers = for seed <- 1..60, do: spawn_link(fn -> peer(me, nil, seed, 0) end)
    for pid <- peers, do: send(pid, {:peers, List.to_tuple(peers)})
    1_200_000 = sum_of(60, 0)
  end

  def run("chameneos") do
    me = self()
    for n <- 0..99, do: spawn_link(fn -> creature(me, rem(n, 3), 0) end)
    pair(200_000)
    400_000 = close_mall(200, 0)
  end

  def run("philosophers") do
    me = self()
    for seat <- 0..19, do: spawn_link(fn -> philosopher(me, seat, 10_000) end)
    1_900_000 = waiter(Tuple.duplicate(false, 20), 200_000, 0)
  end

  def run("bank") do
    accounts = for _ <- 1..1000, do: elem(GenServer.start_link(Savina.Account, 0), 1)
    teller(List.to_tuple(accounts), 1, 50_000)
    sum_of(50_000, 0)
    746_102_150 = Enum.sum(for {account, n} <- Enum.with_index(accounts), do: n * GenServer.call(account, :balance))
  end

  def run("dictionary") do
    me = self()
    {:ok, dictionary} = GenServer.start_link(Savina.Dictionary, nil)
    for seed <- 1..20, do: spawn_link(fn -> send(me, user(dictionary, seed, 0, 0)) end)
    818_679_770 = sum_of(20, 0)
  end

  def run("fibonacci") do
    me = self()
    spawn(fn -> term(me, 25) end)
    75_025 = sum_of(1, 0)
  end

  def run("sieve") do
    me = self()
    first = spawn(fn -> stage(me, [2], 1, nil) end)
    Enum.each(3..99_999//2, &send(first, &1))
    send(first, {:count, 0})
    {:count, 9592} = next_message()
  end

  def run("queens") do
    me = self()
    workers = List.to_tuple(for _ <- 1..20, do: spawn_link(fn -> solver(me) end))
    send(elem(workers, 0), [])
    14_200 = deal(workers, 1, 0, 0)
  end

  def run("trapezoid") do
    me = self()
    for n <- 0..29, do: spawn(fn -> send(me, strip(1 + n * 4 / 30, 4 / 30 / 333_333, 0, 0.0)) end)
    271_081 = round(sum_of(30, 0) * 1.0e6)
  end

  defp next_message, do: (receive do message -> message end)
  defp next_random(seed), do: rem(seed * 48_271, 2_147_483_647)
  defp sum_of(0, sum), do: sum
  defp sum_of(left, sum), do: sum_of(left - 1, sum + next_message())

  defp peer(owner, peers, seed, pongs) do
    receive do
      {:ping, from} -> send(from, :pong); peer(owner, peers, seed, pongs)
      {:peers, peers} -> ping(owner, peers, next_random(seed), pongs)
      :pong -> ping(owner, peers, next_random(seed), pongs + 1)
    end
  end

  defp ping(owner, peers, seed, pongs) do
    if pongs == 20_000, do: send(owner, pongs), else: send(elem(peers, rem(seed, 60)), {:ping, self()})
    peer(owner, peers, seed, pongs)
  end

  defp creature(mall, colour, meetings) do
    send(mall, {self(), colour})
    receive do
      :closed -> send(mall, meetings)
      {from, other} ->
        if from, do: send(from, {nil, colour})
        creature(mall, if(other == colour, do: colour, else: 3 - colour - other), meetings + 1)
    end
  end

  defp pair(0), do: :ok
  defp pair(left) do
    {first, _} = next_message()
    send(first, next_message())
    pair(left - 1)
  end

  defp close_mall(0, sum), do: sum
  defp close_mall(left, sum) do
    receive do
      {from, _} -> send(from, :closed); close_mall(left - 1, sum)
      meetings -> close_mall(left - 1, sum + meetings)
    end
  end

  defp philosopher(_, _, 0), do: :ok
  defp philosopher(waiter, seat, left) do
    send(waiter, {:hungry, self(), seat})
    receive do
      :denied -> philosopher(waiter, seat, left)
      :eat -> send(waiter, {:done, seat}); philosopher(waiter, seat, left - 1)
    end
  end

  defp waiter(_, 0, sum), do: sum
  defp waiter(taken, left, sum) do
    receive do
      {:done, seat} -> waiter(set_forks(taken, seat, false), left - 1, sum + seat)
      {:hungry, from, seat} ->
        is_taken = elem(taken, seat) or elem(taken, rem(seat + 1, 20))
        send(from, if(is_taken, do: :denied, else: :eat))
        waiter(if(is_taken, do: taken, else: set_forks(taken, seat, true)), left, sum)
    end
  end

  defp set_forks(taken, seat, value), do: taken |> put_elem(seat, value) |> put_elem(rem(seat + 1, 20), value)

  defp teller(_, _, 0), do: :ok
  defp teller(accounts, seed, left) do
    first = next_random(seed)
    second = next_random(first)
    from = rem(first, 800)
    to = elem(accounts, from + 1 + rem(second, 999 - from))
    GenServer.cast(elem(accounts, from), {:transfer, to, rem(second, 100), self()})
    teller(accounts, second, left - 1)
  end

  defp user(_, _, 10_000, sum), do: sum
  defp user(dictionary, seed, n, sum) do
    seed = next_random(seed)
    key = rem(seed, 4096)
    request = if rem(n, 10) == 0, do: {:put, key, key * 2}, else: {:get, key}
    user(dictionary, seed, n + 1, sum + GenServer.call(dictionary, request))
  end

  defp term(parent, n) when n <= 2, do: send(parent, 1)
  defp term(parent, n) do
    me = self()
    spawn(fn -> term(me, n - 1) end)
    spawn(fn -> term(me, n - 2) end)
    send(parent, sum_of(2, 0))
  end

  defp stage(owner, primes, count, next) do
    receive do
      {:count, before} -> send(next || owner, {:count, before + count})
      n ->
        cond do
          has_factor(primes, n) -> stage(owner, primes, count, next)
          count < 1000 -> stage(owner, primes ++ [n], count + 1, next)
          next == nil -> stage(owner, primes, count, spawn(fn -> stage(owner, [n], 1, nil) end))
          true -> send(next, n); stage(owner, primes, count, next)
        end
    end
  end

  defp has_factor([], _), do: false
  defp has_factor([prime | rest], n), do: rem(n, prime) == 0 or has_factor(rest, n)

  # A board is its queens' columns, the latest first.
  defp is_safe([], _, _), do: true
  defp is_safe([queen | rest], column, away),
    do: queen != column and abs(queen - column) != away and is_safe(rest, column, away + 1)

  defp extensions_of(queens), do: for(column <- 0..11, is_safe(queens, column, 1), do: [column | queens])
  defp solutions_from(_, 12, _, sum), do: sum + 1
  defp solutions_from(_, _, 12, sum), do: sum
  defp solutions_from(queens, row, column, sum) do
    sum = if is_safe(queens, column, 1), do: solutions_from([column | queens], row + 1, 0, sum), else: sum
    solutions_from(queens, row, column + 1, sum)
  end

  defp solver(owner) do
    queens = next_message()
    send(owner, if(length(queens) < 4, do: extensions_of(queens), else: solutions_from(queens, 4, 0, 0)))
    solver(owner)
  end

  defp deal(_, sent, sent, solutions), do: solutions
  defp deal(workers, sent, answered, solutions) do
    case next_message() do
      count when is_integer(count) -> deal(workers, sent, answered + 1, solutions + count)
      boards ->
        for {board, n} <- Enum.with_index(boards, sent), do: send(elem(workers, rem(n, 20)), board)
        deal(workers, sent + length(boards), answered + 1, solutions)
    end
  end

  defp curve(x) when is_float(x), do: :math.sqrt(1 + :math.exp(:math.sqrt(2 * x))) * :math.sin(x * x * x - 1) / (x + 1)
  defp strip(_, _, 333_333, area), do: area
  defp strip(left, step, n, area),
    do: strip(left, step, n + 1, area + (curve(left + n * step) + curve(left + (n + 1) * step)) * step / 2)
end
