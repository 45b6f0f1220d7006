package headings

// notASum are the parts of a heading that speaks of one side of the books without being its sum.
var notASum = list("рахун|счет|iban|мфо|банк|залиш|остат|сальдо|дата|код|назва|ліміт|ознака|признак|account|balance|date")

// Payments are the columns of a bank's statement. A statement has several dates, codes and
// accounts, its owner's among them, so nearly all of these are fallbacks: the first that it has wins.
var Payments = []Column{
	{Name: "date", Fallbacks: list(
		"Дата проводки|Дата проведення|Дата проведения|Дата зарахування|Дата надходження|Дата поступления|Дата операції|Дата операции",
		"Дата і час операції|Дата та час операції|ST_DATE|DATA_VYP|Дата|День|Доба|Число|day|Дата платежу|Дата платежа|Дата оплати|Дата виписки|DT|Дата документа")},
	{Name: "time", Fallbacks: list("Час проводки|Час проведення|Час зарахування|Час надходження|Час операції|Время проводки|Время операции|Час|Время")},
	{Name: "amount", Words: list("Сума|Сумма"), Unit: Hryvnias, Fallbacks: list(
		"Сума в валюті рахунку|Сума у валюті рахунку|Сумма в валюте счета|SUM_PD_NOM|SUMMA|Сума платежу|Сумма платежа|Сума оплати|Сума операції|Сумма операции")},
	{
		Name: "credit", Unit: Hryvnias, Fallbacks: list("Кредит|CR|Кт|Оборот Кт|Сума Кт"), Unless: append(list("дебет|debit"), notASum...),
		Parts: list("кредит|credit|надход|надійшло|прихід|приход|поступ|зарахов|зарахуван|зачисл|отримано|paid in|inflow"),
	},
	{
		Name: "debit", Unit: Hryvnias, Fallbacks: list("Дебет|DB|DR|Дт|Оборот Дт|Сума Дт"), Unless: append(list("кредит|credit"), notASum...),
		Parts: list("дебет|debit|списан|витрат|витрач|видат|расход|виплат|выплат|withdraw|paid out|outflow"),
	},
	{Name: "credit_uah", Words: list("UCR"), Unit: Hryvnias},
	{Name: "debit_uah", Words: list("UDB"), Unit: Hryvnias},
	{
		Name: "direction", Parts: list("дебет/кредит|кредит/дебет|debit/credit|напрям|направлен"),
		Fallbacks: list("DK|Д/К|Дт/Кт|D/C|Вид операції (дебет/кредит)|Напрям|Напрямок|Ознака|Признак|Операція|Операция|Вид операції|Вид операции|Тип операції|Тип операции|Тип|type"),
	},
	{Name: "currency", Fallbacks: list("Валюта рахунку|Валюта счета|Валюта|CUR_NUMB|CUR_CODE|VAL|Код валюти|Валюта операції")},
	{Name: "edrpou", Fallbacks: list(
		"ЄДРПОУ контрагента|ЕДРПОУ контрагента|ЕГРПОУ контрагента|Код ЄДРПОУ контрагента|ЄДРПОУ/РНОКПП контрагента|Код контрагента|Код контр.|ОКПО контрагента",
		"ЄДРПОУ кореспондента|ЕДРПОУ кореспондента|ЕГРПОУ корреспондента|Код кореспондента|Код корреспондента|KOR_OKPO|OKPO_KOR|OKPOCOR",
		"Код ЄДРПОУ платника|ЄДРПОУ платника|ЕДРПОУ платника|Код платника|ЄДРПОУ відправника|ЕГРПОУ плательщика|ОКПО плательщика|Код плательщика",
		"ЄДРПОУ|Код ЄДРПОУ|Код за ЄДРПОУ|ЄДРПОУ/РНОКПП|РНОКПП|ЕДРПОУ|ЕГРПОУ")},
	{Name: "payer", Fallbacks: list(
		"Назва контрагента|Найменування контрагента|Наименование контрагента|Наименование контр.|Контрагент|Кореспондент|Корреспондент|Назва кореспондента",
		"KOR_NAME|NAME_KOR|NAMECOR|Назва платника|Найменування платника|Наименование плательщика|Платник|Плательщик")},
	{Name: "purpose", Words: list("Призначення платежу|Призначення|Назначение платежа|Назначение"), Fallbacks: list("DESCRIPT|NAZN|Деталі операції|Опис операції|Зміст операції|description")},
	{Name: "reference", Fallbacks: list(
		"Номер документа|Номер документу|№ документа|№ документу|№ док.|Номер платіжного доручення|№ платіжного доручення|Номер платіжної інструкції|№ платіжної інструкції",
		"DOC_NO|ND|NDOC|Референс")},
	{Name: "bank_id", Fallbacks: list("UETR|ID операції|Ідентифікатор операції|ID транзакції")},
	{Name: "account", Fallbacks: list("Наш IBAN|ACC_NUMB|DB_IBAN|ACCCLI|Наш рахунок|Наш счет|IBAN|Рахунок|Счет")},
	{Name: "recipient_edrpou", Fallbacks: list("ЄДРПОУ отримувача|ЄДРПОУ одержувача|Код ЄДРПОУ отримувача|Код отримувача|Код одержувача|ЕГРПОУ получателя|ОКПО получателя|Код получателя")},
	{Name: "recipient_account", Fallbacks: list("IBAN отримувача|IBAN одержувача|Рахунок отримувача|Рахунок одержувача|Счет получателя")},
}

// Incoming and Outgoing are the words in a statement's column of direction.
var (
	Incoming = Column{Name: "incoming", Words: list("Кредит|Кт|К|Надходження|Зарахування|Прихід|Вхідний|Вхідна|Поповнення|Поступление|Зачисление|Приход|Входящий|credit|CR|CRDT|C|in")}
	Outgoing = Column{Name: "outgoing", Words: list("Дебет|Дт|Д|Списання|Витрата|Витрати|Видаток|Вихідний|Вихідна|Списание|Расход|Исходящий|debit|DB|DR|DBIT|D|out")}
)
